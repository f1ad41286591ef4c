#pragma once

#include "scene/coverage/power_map.hpp"
#include "scene/output/plots/axes.hpp"

namespace risray {

inline constexpr Colour no_path_colour = 0xE6E6E6;
inline constexpr Colour indoors_colour = 0xB5AA9C;

/// Values to colours, on a ramp whose lightness rises steadily, so that it reads with any colour vision.
struct ColourScale {
    Interval range;
    std::string label;
    bool shows_changes = false;  ///< blue for gains and orange for losses, about white

    static ColourScale of_changes() { return {{-30, 30}, "change in power (dB)", true}; }

    /// Round limits that hold nearly all cells of all the layers, over at most `max_span`.
    static ColourScale fitting(const std::vector<const Layer*>& layers, std::string label, double max_span = 80);

    Colour operator()(double value) const;
    /// The bar, with its ticks and label to the right and the key for "no path" below.
    void draw(Canvas& canvas, const Area& bar) const;
};

/// Cells that statistics leave out are marked: those indoors by a tint, and those not traced by bare paper.
Colour cell_colour(const ColourScale& scale, double value, CellClass kind, CellClass counted);

void draw_swatch(Canvas& canvas, const Area& area, Colour colour, const std::string& name);

}  // namespace risray
