#pragma once

#include "scene/paths/site.hpp"

namespace risray {

/// The places on the allowed walls that hold a whole tile, and that the transmitter lights directly.
std::vector<Plate> find_mounts(const Scene& scene, const Site& site);

/// Up to `count` of the `cells` that a mount sees, spread as far apart as they can be. All are in the World's frame.
std::vector<Vec3> spread_targets(const Site& site, const Plate& mount, std::span<const Vec3> cells, int count);

}  // namespace risray
