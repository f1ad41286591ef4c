#pragma once

#include "scene/output/plots/canvas.hpp"
#include "scene/patterns/pattern_results.hpp"

namespace risray {

/// The copper and the loads, with parts of the neighbouring cells.
Canvas plot_cell(const std::string& tile, const PrintedCell& cell);

/// The states' phases and magnitudes against frequency and angle, for the field along x or y.
Canvas plot_states(const std::string& tile, const CellReport& report, bool is_along_y);

}  // namespace risray
