#pragma once

#include "plugin/synthesis.hpp"
#include "plugin/synthesis/cell_solver.hpp"

namespace risray {

/// How far some reactances fall short of a goal, at one truncation.
class Objective {
public:
    /// Throws std::invalid_argument if a wanted order does not propagate.
    Objective(const DesignGoal& goal, int truncation);

    /// The root mean square, over the waves to hold, of the power that is missing from the wanted split, plus a
    /// penalty for each cap that is passed. Reactances are over eta. `gradient` may be empty.
    double operator()(std::span<const double> reactances, std::span<double> gradient = {});

    /// After an evaluation: one solver for each wave, with the design's own first.
    std::size_t waves() const { return waves_.size(); }
    const CellSolver& solver(std::size_t wave) const { return waves_[wave].solver; }
    double efficiency(std::size_t wave) const;

    /// The highest order that propagates for any wave.
    int reach() const;

private:
    struct Excitation {
        double frequency_ratio;
        CellSolver solver;
    };

    double shortfall(const CellSolver& solver, std::vector<double>& weights) const;

    const DesignGoal& goal_;
    std::map<int, double> split_;
    std::vector<Excitation> waves_;
};

}  // namespace risray
