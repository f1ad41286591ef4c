#pragma once

#include "scene/results/power_map.hpp"
#include "scene/sums/repeaters.hpp"

namespace risray {

/// Fills one cell of every layer. `sums` runs over the cell's samples, and within each over the transmitters,
/// of which the last are the service antennas of `relays`.
void store_cell(const Scene& scene, std::span<const Relay> relays, std::span<PowerSum> sums, std::size_t cell,
                PowerMap& map);

}  // namespace risray
