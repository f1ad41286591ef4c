#pragma once

#include "scene/output/plots/axes.hpp"
#include "scene/results/power_map.hpp"

namespace risray {

inline constexpr Colour no_path_colour = 0xE6E6E6;
inline constexpr Colour indoors_colour = 0xB5AA9C;

/// Values to colours, on a ramp whose lightness rises steadily, so that it reads with any colour vision.
struct ColourScale {
    Interval range;
    std::string label;
    bool shows_changes = false;      ///< blue for gains and orange for losses, about white
    std::vector<std::string> names;  ///< if there are any, a value is the number of one

    static ColourScale of_changes() { return {{-30, 30}, "change in power (dB)", true}; }

    static ColourScale of_names(std::vector<std::string> names) { return {.names = std::move(names)}; }

    /// Round limits that hold nearly all cells of all the layers, over at most `max_span`.
    static ColourScale fitting(const std::vector<const Layer*>& layers, std::string label, double max_span = 80);

    /// The least height of the bar.
    double key_height() const { return 17 * static_cast<double>(names.size()); }

    Colour operator()(double value) const;
    /// The bar, with its ticks and label to the right and the key for "no path" below. Or else the names.
    void draw(Canvas& canvas, const Area& bar) const;
    /// Without that key.
    void draw_bar(Canvas& canvas, const Area& bar) const;
};

/// Cells that statistics leave out are marked: those indoors by a tint, and those not traced by bare paper.
Colour cell_colour(const ColourScale& scale, double value, CellClass kind, CellClass counted);

void draw_swatch(Canvas& canvas, const Area& area, Colour colour, const std::string& name);

}  // namespace risray
