#include "scene/output/plots/cell_plots.hpp"

#include <fmt/core.h>

#include "scene/output/plots/line_plot.hpp"

namespace risray {
namespace {

// Each curve is continuous, and is within a half turn of zero at its sample `anchor`.
std::vector<Vec2> phase_curve(std::span<const double> places, std::span<const Complex> values, std::size_t anchor) {
    std::vector<Vec2> curve;
    for (std::size_t i = 0; i < values.size(); ++i) {
        const double before = i == 0 ? 0 : curve.back().y;
        curve.push_back({places[i], before + std::remainder(degrees(std::arg(values[i])) - before, 360)});
    }
    const double turns = curve.empty() ? 0 : 360 * std::round(curve[anchor].y / 360);
    for (Vec2& point : curve) point.y -= turns;
    return curve;
}

std::vector<Vec2> magnitude_curve(std::span<const double> places, std::span<const Complex> values) {
    std::vector<Vec2> curve;
    for (std::size_t i = 0; i < values.size(); ++i) curve.push_back({places[i], 20 * std::log10(std::abs(values[i]))});
    return curve;
}

}  // namespace

Canvas plot_cell(const std::string& tile, const PrintedCell& cell) {
    constexpr Colour laminate = 0xE4EFE0;
    constexpr double shown = 0.75;  // pitches, from the centre
    const Vec2 reach = 1e3 * shown * cell.pitch;
    const double scale = 200 / std::max(reach.x, reach.y);
    const Axes axes{{72, 58, 2 * scale * reach.y, 2 * scale * reach.x}, {-reach.y, reach.y}, {-reach.x, reach.x}};
    Canvas canvas(520, axes.area.bottom() + 52);
    draw_title(canvas, "Cell: " + tile,
               "copper, and loads in blue with their numbers; +y is to the right, as in a layout");
    const auto place = [&](Vec2 point) { return axes(1e3 * Vec2{point.y, point.x}); };
    const auto area_of = [&](Vec2 low, Vec2 high) {
        const Vec2 corner = place({high.x, low.y});
        return Area{corner.x, corner.y, 1e3 * scale * (high.y - low.y), 1e3 * scale * (high.x - low.x)};
    };
    const auto in_every_cell = [&](const CellRectangle& rectangle, Colour own, Colour neighbours) {
        for (int i = 0; i < 9; ++i) {
            const auto [row, column] = std::div((i + 5) % 9, 3);  // the cell itself is last
            const Vec2 shift{(row - 1) * cell.pitch.x, (column - 1) * cell.pitch.y};
            canvas.box(area_of(rectangle.low + shift, rectangle.high + shift), i == 8 ? own : neighbours);
        }
    };
    canvas.box(axes.area, laminate);
    canvas.clip_to(axes.area);
    for (const CellRectangle& rectangle : cell.copper) in_every_cell(rectangle, copper_colour, 0xDDBC9C);
    for (const CellLoad& load : cell.loads) in_every_cell(load.place, series_pen(0).colour, 0x8FC1DD);
    canvas.frame(area_of(-0.5 * cell.pitch, 0.5 * cell.pitch), {ink, 0.8, true});
    for (int number = 0; const auto& [rectangle, is_along_y] : cell.loads) {
        canvas.text(place(rectangle.high) + Vec2{4, -4}, fmt::format("{}, along {}", number++, is_along_y ? "y" : "x"),
                    {.anchor = {0, 1}, .halo = true});
    }
    canvas.unclip();
    axes.draw(canvas, "y (mm)", "x, up (mm)");
    return canvas;
}

Canvas plot_states(const std::string& tile, const CellReport& report, bool is_along_y) {
    constexpr int most_curves = 8;
    std::vector<double> gigahertz;
    for (const double frequency : report.frequencies) gigahertz.push_back(frequency / 1e9);
    std::vector<LineChart> charts;
    for (const char* quantity : {"phase (°)", "magnitude (dB)"}) {
        for (const char* variable : {"frequency (GHz), at normal incidence", "incidence (°), TE", "incidence (°), TM"})
            charts.push_back({variable, quantity, {}, {charts.size() < 3 ? -1e300 : -30, 1e300}, charts.size() >= 3});
    }
    std::vector<std::string> names;
    const int stride = report.curves.back().state / most_curves + 1;
    for (const StateCurves& curves : report.curves) {
        if (curves.is_along_y != is_along_y || curves.state % stride != 0) continue;
        names.push_back(fmt::format("state {}", curves.state));
        for (std::size_t i = 0;
             const auto* values : {&curves.by_frequency, &curves.by_angle_in_te, &curves.by_angle_in_tm}) {
            const std::vector<double>& places = i == 0 ? gigahertz : report.angles_deg;
            charts[i].curves.push_back(phase_curve(places, *values, i == 0 ? places.size() / 2 : 0));
            charts[3 + i++].curves.push_back(magnitude_curve(places, *values));
        }
    }
    return plot_lines(
        "States: " + tile,
        fmt::format("the reflection of an endless board in one state, for the field along {}", is_along_y ? "y" : "x"),
        names, charts, 2);
}

}  // namespace risray
