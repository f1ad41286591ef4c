#pragma once

#include "scene/output/plots/canvas.hpp"
#include "scene/patterns/patterns.hpp"

namespace risray {

/// Bars of each order's magnitude and power, for all tiles side by side.
Canvas plot_orders(std::span<const TilePattern> patterns, const std::string& subject = "");

/// The tiles' cross-sections on one polar scale.
Canvas plot_polar_patterns(std::span<const TilePattern> patterns, const std::string& subject = "");

/// R(y) and X(y) over one period.
Canvas plot_impedances(const std::vector<Tile>& tiles);

}  // namespace risray
