#pragma once

#include "scene/description/tile.hpp"
#include "scene/patterns/pattern_results.hpp"

namespace risray {

/// Nothing for a tile without a printed cell.
std::optional<CellReport> cell_report_of(const Tile& tile);

}  // namespace risray
