#pragma once

#include "scene/coverage/power_map.hpp"
#include "scene/output/plots/axes.hpp"

namespace risray {

inline constexpr Colour no_path_colour = 0xE6E6E6;

/// Values to colours, on a ramp whose lightness rises steadily, so that it reads with any colour vision.
struct ColourScale {
    Interval range;
    std::string label;

    /// Round limits that hold nearly all cells of all the layers, over at most `max_span`.
    static ColourScale fitting(const std::vector<const Layer*>& layers, std::string label, double max_span = 80);

    Colour operator()(double value) const;
    /// The bar, with its ticks and label to the right and the key for "no path" below.
    void draw(Canvas& canvas, const Area& bar) const;
};

}  // namespace risray
