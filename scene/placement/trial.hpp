#pragma once

#include "scene/paths/site.hpp"

namespace risray {

/// The milliwatts that a tile on `mount` sends from the placement's transmitter, by variant and then by cell.
/// Unless `in_full`, only paths with up to one reflection and no edge count.
std::vector<std::vector<double>> power_by_one_tile(const Scene& scene, const Site& walls, const Plate& mount,
                                                   std::span<const Variant> variants, const std::vector<Vec3>& cells,
                                                   bool in_full);

}  // namespace risray
