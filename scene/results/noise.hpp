#pragma once

#include <span>

#include "scene/description/scene.hpp"
#include "scene/results/decibels.hpp"
#include "scene/results/link_results.hpp"

namespace risray {

/// Thermal noise at 290 K.
inline double noise_dbm(double bandwidth, double noise_figure_db) {
    constexpr double boltzmann = 1.380649e-23;  // J/K
    return 30 + to_db(boltzmann * 290 * bandwidth) + noise_figure_db;
}

/// Weaker results need not meet the tolerance.
inline double floor_dbm(const Scene& scene) {
    constexpr double below_the_noise = 20;
    constexpr double without_a_band = -130;
    return scene.propagation.floor_dbm.value_or(
        scene.bandwidth ? noise_dbm(*scene.bandwidth, scene.noise_figure_db) - below_the_noise : without_a_band);
}

/// `milliwatts` has the power received from each transmitter.
inline Quality quality_of(std::span<const double> milliwatts, std::size_t server, double bandwidth,
                          double noise_milliwatts) {
    double disturbance = noise_milliwatts;
    for (std::size_t i = 0; i < milliwatts.size(); ++i) disturbance += i == server ? 0 : milliwatts[i];
    const double sinr = milliwatts[server] / disturbance;
    return {to_db(noise_milliwatts), to_db(milliwatts[server] / noise_milliwatts), to_db(sinr),
            bandwidth * std::log2(1 + sinr) / 1e6};
}

}  // namespace risray
