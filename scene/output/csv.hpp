// Results for spreadsheets. "No path" is an empty cell.
#pragma once

#include "scene/links/links.hpp"
#include "scene/results/power_map.hpp"

namespace risray {

/// Quoted, and with an apostrophe in front if a spreadsheet would take it for a formula.
std::string csv_text(const std::string& text);

std::string links_csv(const LinkResults& results);
std::string paths_csv(const LinkResults& results);
std::string response_csv(const LinkResults& results);

/// One row for each cell that was traced.
std::string map_csv(const PowerMap& map, const Scene& scene);

}  // namespace risray
