// Results for people at a terminal.
#pragma once

#include "scene/output/table.hpp"
#include "scene/patterns/pattern_results.hpp"
#include "scene/results/link_results.hpp"
#include "scene/results/map_results.hpp"

namespace risray {

std::string to_text(const PatternResults& results);
/// Lists the `max_paths` strongest paths of each link, and the budgets of the strongest with and without a tile.
std::string to_text(const LinkResults& results, std::size_t max_paths);
std::string to_text(const MapSummary& map);

/// "off wall > tile panel"
std::string route_text(const Path& path);

std::string grid_text(const MapSettings& settings, std::size_t floors = 1);

/// "cotangent, 0.3 m x 0.3 m, period 11.394 mm"
std::string tile_text(const MountedTile& tile);

}  // namespace risray
