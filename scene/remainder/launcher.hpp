#pragma once

#include "scene/fields/field_solver.hpp"
#include "scene/remainder/mast_rays.hpp"

namespace risray {

/// What all the launched rays of one question have in common.
struct Launcher {
    const FieldSolver& fields;
    RandomWalk walk;
    double floor_dbm;  ///< weaker results need not meet the tolerance
    const Progress& progress;
    Team team;

    double floor_gain(Index transmitter) const;
    MastRays rays_from(std::span<const Index> mast) const;
    /// `budget` is the most rays that it may take at the default tolerance.
    Sampler sampler_of(RaySource source, double budget, const std::string& stage) const;
};

}  // namespace risray
