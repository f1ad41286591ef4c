#pragma once

#include "scene/coverage/power_map.hpp"

namespace risray {

struct RankedTile {
    PlacedTile tile;
    double coverage_fraction;  ///< estimated, with this tile alone
};

/// Coverage is of the placement's region.
struct PlacementResults {
    std::vector<PlacedTile> chosen;
    std::vector<RankedTile> ranking;  ///< the best steering at each position, best first
    std::size_t finalists = 0;        ///< the first so many were estimated with every path
    double coverage_without_tiles = 0;
    /// From the full map of the scene that is written, once confirm_placement has run.
    double coverage_fraction = NAN;
    double coverage_error = NAN;
    std::optional<double> coverage_with_own_tiles;  ///< if the scene had any
};

/// Screens every position and steering with one reflection and a sample of the cells, and then judges the best in
/// full. `exhaustive` judges all of them in full and tries every combination, which suits only small scenes.
PlacementResults place_tiles(const Scene& scene, bool exhaustive = false, const Progress& progress = no_progress,
                             const Team& team = {});

/// Maps the scene that has the chosen tiles, and fills in its coverage.
PowerMap confirm_placement(const Scene& placed, PlacementResults& results, const Progress& progress = no_progress,
                           const Team& team = {});

}  // namespace risray
