#include "scene/output/plots/axes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace risray {
namespace {

constexpr double points_per_x_tick = 80;
constexpr double points_per_y_tick = 50;
constexpr std::size_t colour_blind_safe = 7;  // of the first colours

}  // namespace

std::vector<double> Interval::ticks(double count) const {
    const double rough = span() / std::max(count, 1.5);
    const double decade = std::pow(10, std::floor(std::log10(rough)));
    double step = decade;
    for (const double factor : {2, 5, 10}) {
        if (rough > std::sqrt(step * factor * decade)) step = factor * decade;
    }
    std::vector<double> values;
    const double first = std::ceil(low / step - 1e-9);
    for (int i = 0; i < 100 && (first + i) * step <= high + 1e-9 * step; ++i)
        values.push_back((first + i) * step + 0.0);
    return values;
}

std::string tick_label(double value) { return fmt::format("{}{:.10g}", value < 0 ? "−" : "", std::abs(value)); }

Vec2 Axes::operator()(Vec2 point) const {
    return {area.left + x.share(point.x) * area.width, area.bottom() - y.share(point.y) * area.height};
}

void Axes::draw(Canvas& canvas, const std::string& x_label, const std::string& y_label, bool whole_x_ticks) const {
    canvas.frame(area, {ink, 0.8});
    const double count = whole_x_ticks ? std::min(x.span(), area.width / 30) : area.width / points_per_x_tick;
    for (const double value : x.ticks(count)) {
        if (whole_x_ticks && value != std::round(value)) continue;
        const Vec2 at = (*this)({value, y.low});
        canvas.line(at, at + Vec2{0, 4}, {ink, 0.8});
        canvas.text(at + Vec2{0, 7}, tick_label(value), {{0.5, 0}, 10});
    }
    double widest = 0;
    for (const double value : y.ticks(area.height / points_per_y_tick)) {
        const Vec2 at = (*this)({x.low, value});
        canvas.line(at, at - Vec2{4, 0}, {ink, 0.8});
        canvas.text(at - Vec2{7, 0}, tick_label(value), {{1, 0.5}, 10});
        widest = std::max(widest, canvas.text_width(tick_label(value), 10));
    }
    canvas.text({area.centre().x, area.bottom() + 23}, x_label, {{0.5, 0}});
    canvas.text({area.left - 13 - widest, area.centre().y}, y_label, {.anchor = {0.5, 1}, .upright = true});
}

void Axes::draw_grid(Canvas& canvas) const {
    for (const double value : y.ticks(area.height / points_per_y_tick)) {
        canvas.line((*this)({x.low, value}), (*this)({x.high, value}), {faint, 0.6});
    }
}

Colour category_colour(std::size_t index) {
    constexpr std::array<Colour, 12> colours{0x0072B2, 0xE69F00, 0x009E73, 0xD55E00, 0xCC79A7, 0x56B4E9,
                                             0x332288, 0x999933, 0x882255, 0x44AA99, 0x6B4423, 0x777777};
    if (index < colours.size()) return colours[index];
    // Beyond those, hues that the golden angle keeps apart.
    Colour colour = 0;
    for (const double third : {0, 1, 2}) {
        const double wave = std::cos(2 * pi * (std::numbers::phi * static_cast<double>(index) + third / 3));
        colour = colour << 8U | static_cast<Colour>(std::lround((index % 2 == 0 ? 115 : 170) + 80 * wave));
    }
    return colour;
}

Pen series_pen(std::size_t index) { return {category_colour(index), 1.6, index >= colour_blind_safe}; }

void draw_legend(Canvas& canvas, Vec2 top_left, const std::vector<std::string>& names, double max_width,
                 std::span<const std::size_t> series) {
    for (std::size_t i = 0; i < names.size(); ++i) {
        const Vec2 at = top_left + Vec2{0, 6 + 17.0 * static_cast<double>(i)};
        Pen pen = series_pen(series.empty() ? i : series[i]);
        pen.width = pen.dashed ? 1.6 : 3;
        canvas.line(at, at + Vec2{18, 0}, pen);
        canvas.text(at + Vec2{25, 0}, names[i], {.max_width = max_width - 25});
    }
}

void draw_title(Canvas& canvas, const std::string& title, const std::string& subtitle) {
    const double width = canvas.size().x - 32;
    canvas.text({16, 18}, title, {.size = 14, .bold = true, .max_width = width});
    canvas.text({16, 36}, subtitle, {.size = 10.5, .max_width = width});
}

}  // namespace risray
