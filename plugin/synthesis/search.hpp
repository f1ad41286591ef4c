// Local searches from seeded starts. Reactances are over eta.
#pragma once

#include <random>

#include "plugin/synthesis/objective.hpp"

namespace risray {

using Reactances = std::vector<double>;

/// The same numbers with every standard library.
class SeededDraws {
public:
    explicit SeededDraws(unsigned seed) : engine_(seed) {}

    double uniform() { return (static_cast<double>(engine_()) + 0.5) / 0x1p32; }
    double normal() {
        const double radius = std::sqrt(-2 * std::log(uniform()));
        return radius * std::cos(2 * pi * uniform());
    }

private:
    std::mt19937 engine_;
};

/// A blazed profile with a random phase, and noise of `scatter` turns on each cell's.
Reactances starting_point(const DesignGoal& goal, double scatter, SeededDraws& draws);

/// Moves `reactances` to a nearby minimum, within the goal's bounds or among its states.
void descend(const DesignGoal& goal, Objective& objective, Reactances& reactances, int max_evaluations);

}  // namespace risray
