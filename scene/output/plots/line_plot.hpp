#pragma once

#include "scene/output/plots/axes.hpp"

namespace risray {

struct LineChart {
    std::string x_label, y_label;
    std::vector<std::vector<Vec2>> curves;  ///< one for each name; a point that is not finite leaves a gap
    Interval y_limits{-1e300, 1e300};       ///< the axis never reaches beyond these
    bool starts_at_zero = true;
};

/// Charts side by side in so many `rows`, with one legend.
Canvas plot_lines(const std::string& title, const std::string& subtitle, const std::vector<std::string>& names,
                  const std::vector<LineChart>& charts, std::size_t rows = 1);

}  // namespace risray
