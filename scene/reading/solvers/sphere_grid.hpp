#pragma once

#include "scene/reading/solvers/far_field_files.hpp"

namespace risray {

/// A solver's samples, with theta from 0 to 180 degrees and phi within one turn, whatever ranges the file has.
struct SphereGrid {
    struct Point {
        CVec3 field;
        double level;
    };

    std::vector<double> thetas, phis;  ///< rising
    std::vector<Point> points;         ///< by theta, then phi

    /// Throws InputError unless they fill a grid that goes all round, and from the z axis to 80 degrees or more.
    explicit SphereGrid(const SolverField& solved);

    const Point& at(std::size_t theta, std::size_t phi) const { return points[theta * phis.size() + phi]; }
    /// Of the fields' squared norms, over the directions that it has.
    double integral() const;
};

}  // namespace risray
