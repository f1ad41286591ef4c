#include "scene/output/plots/pattern_plots.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "scene/output/plots/line_plot.hpp"
#include "scene/patterns/complexity.hpp"

namespace risray {
namespace {

std::vector<std::string> names_of(std::span<const TilePattern> patterns) {
    std::vector<std::string> names;
    for (const TilePattern& pattern : patterns) names.push_back(pattern.tile.name);
    return names;
}

std::string wave_text(std::span<const TilePattern> patterns, const std::string& subject) {
    const PlaneWave& wave = patterns[0].wave;
    const bool same =
        std::ranges::all_of(patterns, [&](const TilePattern& p) { return p.wave.incidence == wave.incidence; });
    return fmt::format("{}{} plane wave at {}", subject.empty() ? "" : subject + ", ",
                       wave.polarization == Polarization::te ? "TE" : "TM",
                       same ? fmt::format("{:.4g}°", degrees(wave.incidence)) : "each tile's design angle");
}

void draw_bars(Canvas& canvas, const Area& area, std::span<const TilePattern> patterns, const PatternStyle& style,
               const std::string& label, double (*value)(const Harmonic&)) {
    Axes axes{area, {-0.5, 0.5}, {0, 1e-3}};
    for (const TilePattern& pattern : patterns) {
        for (const Harmonic& harmonic : pattern.scattering.harmonics) {
            axes.x = {std::min(axes.x.low, harmonic.order - 0.5), std::max(axes.x.high, harmonic.order + 0.5)};
            axes.y.high = std::max(axes.y.high, 1.08 * value(harmonic));
        }
    }
    axes.draw_grid(canvas);
    const double width = 0.8 / static_cast<double>(patterns.size());
    for (std::size_t i = 0; i < patterns.size(); ++i) {
        for (const Harmonic& harmonic : patterns[i].scattering.harmonics) {
            const Vec2 corner = axes({harmonic.order - 0.4 + width * static_cast<double>(i), value(harmonic)});
            canvas.box({corner.x, corner.y, 0.92 * width * area.width / axes.x.span(), area.bottom() - corner.y},
                       series_pen(style.pen_of(i)).colour);
        }
    }
    axes.draw(canvas, "order n", label, true);
}

}  // namespace

Canvas plot_orders(std::span<const TilePattern> patterns, const PatternStyle& style) {
    Canvas canvas(860, 350);
    draw_title(canvas, "Propagating orders", wave_text(patterns, style.subject));
    draw_bars(canvas, {64, 58, 280, 240}, patterns, style, "magnitude |Bₙ|",
              [](const Harmonic& h) { return std::sqrt(squared_norm(h.field)); });
    draw_bars(canvas, {414, 58, 280, 240}, patterns, style, "share of the incident power (%)",
              [](const Harmonic& h) { return 100 * h.power_fraction; });
    draw_legend(canvas, {708, 58}, names_of(patterns), 150, style.series);
    return canvas;
}

Canvas plot_polar_patterns(std::span<const TilePattern> patterns, const PatternStyle& style) {
    constexpr double radius = 290;
    constexpr Vec2 centre{340, 385};
    double peak = -200;
    for (const TilePattern& pattern : patterns) peak = std::max(peak, std::ranges::max(pattern.rcs_dbsm));
    const Interval levels{5 * std::ceil(peak / 5) - 40, 5 * std::ceil(peak / 5)};
    const auto place = [&](double angle_deg, double share) {
        return centre +
               radius * std::max(share, 0.0) * Vec2{std::sin(radians(angle_deg)), -std::cos(radians(angle_deg))};
    };

    Canvas canvas(820, 436);
    draw_title(canvas, "Bistatic cross-section, on one scale", wave_text(patterns, style.subject));
    for (const double level : {levels.high - 30, levels.high - 20, levels.high - 10, levels.high}) {
        std::vector<Vec2> arc;
        for (int angle = -90; angle <= 90; ++angle) arc.push_back(place(angle, levels.share(level)));
        canvas.line(arc, {level == levels.high ? ink : faint, 0.8});
        for (const Vec2 end : {arc.front(), arc.back()})
            canvas.text(end + Vec2{0, 7}, tick_label(level), {{0.5, 0}, 10});
    }
    for (int angle = -90; angle <= 90; angle += 15) {
        canvas.line(centre, place(angle, 1), {std::abs(angle) == 90 ? ink : faint, 0.8});
        canvas.text(place(angle, 1.07), tick_label(angle) + "°", {{0.5, 0.5}, 10});
    }
    canvas.text(centre + Vec2{0, 26}, "cross-section (dBsm)", {{0.5, 0}});
    for (std::size_t i = 0; i < patterns.size(); ++i) {
        std::vector<Vec2> curve;
        for (std::size_t at = 0; at < patterns[i].angle_deg.size(); ++at) {
            curve.push_back(place(patterns[i].angle_deg[at], levels.share(patterns[i].rcs_dbsm[at])));
        }
        canvas.line(curve, series_pen(style.pen_of(i)));
    }
    draw_legend(canvas, {664, 70}, names_of(patterns), 150, style.series);
    return canvas;
}

Canvas plot_impedances(const std::vector<MountedTile>& tiles) {
    std::vector<std::string> names;
    LineChart resistance{"y (periods)", "resistance R (Ω)", {}, {-3000, 3000}};
    LineChart reactance{"y (periods)", "reactance X (Ω)", {}, {-3000, 3000}};
    for (const MountedTile& tile : tiles) {
        names.push_back(tile.name);
        const std::vector<Complex> impedances =
            complexity_of(tile.surface->summary()).value_or(Complexity{}).impedances;
        resistance.curves.emplace_back();
        reactance.curves.emplace_back();
        for (double i = 0.5; const Complex z : impedances) {
            const double position = i++ / static_cast<double>(impedances.size());
            resistance.curves.back().push_back({position, z.real()});
            reactance.curves.back().push_back({position, z.imag()});
        }
    }
    return plot_lines("Surface impedance", "negative resistance needs amplifiers; positive resistance absorbs", names,
                      {resistance, reactance});
}

}  // namespace risray
