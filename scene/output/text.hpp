// Results for people at a terminal.
#pragma once

#include "scene/coverage/links.hpp"
#include "scene/coverage/power_map.hpp"
#include "scene/output/table.hpp"
#include "scene/patterns/patterns.hpp"

namespace risray {

std::string to_text(const PatternResults& results);
/// Lists the `max_paths` strongest paths of each link, and the budgets of the strongest with and without a tile.
std::string to_text(const LinkResults& results, std::size_t max_paths);
std::string to_text(const PowerMap& map, const Scene& scene);
/// What the scene holds.
std::string to_text(const Scene& scene);

/// "off wall > tile panel"
std::string route_text(const Path& path);

std::string grid_text(const MapGrid& grid);

}  // namespace risray
