#pragma once

#include <vector>

#include "scene/output/plots/canvas.hpp"

namespace risray {

struct Interval {
    double low = 0;
    double high = 1;

    double span() const { return high - low; }
    double share(double value) const { return (value - low) / span(); }
    /// About `count` round values within it.
    std::vector<double> ticks(double count) const;
};

std::string tick_label(double value);

/// A rectangle of a canvas with data coordinates.
struct Axes {
    Area area;
    Interval x, y;

    Vec2 operator()(Vec2 point) const;
    /// The frame, the ticks and the labels.
    void draw(Canvas& canvas, const std::string& x_label, const std::string& y_label, bool whole_x_ticks = false) const;
    void draw_grid(Canvas& canvas) const;
};

/// Colours and dashes that people with any colour vision can tell apart (Okabe and Ito's palette).
Pen series_pen(std::size_t index);

/// For things that have names and no order. The first ones are the series' colours.
Colour category_colour(std::size_t index);

/// A column of line samples with their names. `series` has their pens' numbers, unless those are 0, 1, 2 and so on.
void draw_legend(Canvas& canvas, Vec2 top_left, const std::vector<std::string>& names, double max_width = 150,
                 std::span<const std::size_t> series = {});

void draw_title(Canvas& canvas, const std::string& title, const std::string& subtitle);

}  // namespace risray
