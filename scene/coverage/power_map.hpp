#pragma once

#include "scene/description/scene.hpp"
#include "scene/progress.hpp"

namespace risray {

/// One value for each cell: rows by rising y, columns by rising x. Minus infinity means no path.
using Layer = std::vector<float>;

/// Each cell is the link from its strongest transmitter to its centre.
struct PowerMap {
    MapGrid grid;
    Layer power_dbm;
    Layer ris_dbm;  ///< the power sum of the paths that pass a tile
    Messages warnings;
};

/// Throws InputError if the scene has no transmitter or no map.
PowerMap compute_map(const Scene& scene, const Progress& progress = no_progress);

/// One map for each variant, in one pass. A variant has the scene's tiles with other surfaces, or no tiles.
std::vector<PowerMap> compute_maps(const Scene& scene, std::span<const Variant> variants, const Progress& progress);

}  // namespace risray
