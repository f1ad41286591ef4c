// Quick powers at some points, for searches that ask hundreds of times.
#pragma once

#include "scene/paths/site.hpp"
#include "scene/results/power_map.hpp"

namespace risray {

/// Milliwatts, by transmitter and then by point.
using PointPowers = std::vector<std::vector<float>>;

struct Estimate {
    std::vector<Device> transmitters;
    /// All have their tiles in the same places.
    std::vector<Variant> variants;
    bool only_by_tiles = false;
    /// Leaves out the paths with an edge, or with more than one reflection.
    bool screens = false;
    /// Launched rays add the remainder, to the tolerance above this level. If empty, only exact paths count.
    std::optional<double> floor_dbm;
};

/// By variant, at the centres of `cells` of the scene's map. `walls` are the scene's.
std::vector<PointPowers> estimate_powers(const Scene& scene, const Site& walls, const Estimate& estimate,
                                         std::span<const std::uint32_t> cells);

}  // namespace risray
