#pragma once

#include "scene/paths/tile_leg.hpp"

namespace risray {

/// The tile leg along turns that are all reflections, with the exact outline of each part.
TileLeg solve_pyramid(const Site& site, const Plate& plate, const Turns& turns, int max_transmissions,
                      const Vec3& antenna);

}  // namespace risray
