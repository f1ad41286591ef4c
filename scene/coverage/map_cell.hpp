#pragma once

#include "scene/coverage/power_map.hpp"
#include "scene/coverage/power_sum.hpp"

namespace risray {

/// Fills one cell of every layer. `sums` runs over the cell's samples, and within each over the transmitters.
void store_cell(const Scene& scene, std::span<const PowerSum> sums, std::size_t cell, PowerMap& map);

}  // namespace risray
