#pragma once

#include "scene/progress.hpp"
#include "scene/results/power_map.hpp"
#include "scene/team.hpp"

namespace risray {

struct MapRequest {
    std::vector<std::uint32_t> cells;  ///< in order; if there are any, all others count as outside the map
    bool by_transmitter = false;
};

/// Throws InputError if the scene has no transmitter or no map.
PowerMap compute_map(const Scene& scene, const Progress& progress = no_progress, const Team& team = {});

/// One map for each variant, in one pass. A variant has the scene's tiles with other surfaces, or no tiles.
std::vector<PowerMap> compute_maps(const Scene& scene, std::span<const Variant> variants, const Progress& progress,
                                   const Team& team = {}, const MapRequest& request = {});

}  // namespace risray
