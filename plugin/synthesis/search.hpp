// Local searches from seeded starts. Reactances are over eta.
#pragma once

#include <algorithm>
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

/// A blazed profile with a random phase, and noise of `scatter` turns on each cell's. On a board, each cell gets sheets
/// that would come near to its phase if they were uniform.
Reactances starting_point(const DesignGoal& goal, double scatter, SeededDraws& draws);

/// Moves `reactances` to a nearby minimum, within the goal's bounds or among its states.
void descend(const DesignGoal& goal, Objective& objective, Reactances& reactances, int max_evaluations);

/// Leaves the `count` with the lowest scores, in that order. Throws std::invalid_argument if none has a score.
void keep_best(std::vector<Reactances>& candidates, std::size_t count,
               const std::function<double(const Reactances&)>& score);

/// With the goal's resistance; ohm.
std::vector<Complex> impedances_of(const DesignGoal& goal, const Reactances& reactances);

/// Turns y into -y.
template <class Value>
void mirror_each_sheet(std::vector<Value>& values, int cells) {
    for (auto sheet = values.begin(); sheet != values.end(); sheet += cells) std::reverse(sheet, sheet + cells);
}

}  // namespace risray
