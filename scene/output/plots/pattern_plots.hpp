#pragma once

#include "scene/output/plots/canvas.hpp"
#include "scene/patterns/pattern_results.hpp"

namespace risray {

struct PatternStyle {
    std::string subject;
    std::vector<std::size_t> series;  ///< each pattern's pen, if not the one of its own place

    std::size_t pen_of(std::size_t pattern) const { return series.empty() ? pattern : series[pattern]; }
};

/// Bars of each order's magnitude and power, for all tiles side by side.
Canvas plot_orders(std::span<const TilePattern> patterns, const PatternStyle& style = {});

/// The tiles' cross-sections on one polar scale.
Canvas plot_polar_patterns(std::span<const TilePattern> patterns, const PatternStyle& style = {});

/// R(y) and X(y) over one period.
Canvas plot_impedances(const std::vector<MountedTile>& tiles);

}  // namespace risray
