#pragma once

#include "scene/remainder/remainder_solver.hpp"
#include "scene/results/decibels.hpp"

namespace risray {

/// One link, or one cell of a sample of a map.
struct LimitedResult {
    double milliwatts = 0;
    Omission omitted{};  ///< in milliwatts too

    void add(const Device& transmitter, const Omission& gains) {
        for (std::size_t i = 0; i < gains.size(); ++i) omitted[i] += from_db(transmitter.power_dbm) * gains[i];
    }
};

/// Adds a warning for each of the user's limits that takes more than the tolerance from any link, or from over a
/// twentieth of a map, and one for what they take only together.
void warn_about_limits(const Scene& scene, std::span<const LimitedResult> results, bool is_a_map, Messages& warnings);

}  // namespace risray
