#include "scene/output/plots/pattern_plots.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "plugin/profile/stack.hpp"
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

bool any_transmits(std::span<const TilePattern> patterns) {
    return std::ranges::any_of(patterns,
                               [](const TilePattern& pattern) { return !pattern.transmitted_rcs_dbsm.empty(); });
}

void draw_bars(Canvas& canvas, const Area& area, std::span<const TilePattern> patterns, const PatternStyle& style,
               const std::string& label, double (*value)(const Harmonic&), std::vector<Harmonic> Scattering::* side) {
    Axes axes{area, {-0.5, 0.5}, {0, 1e-3}};
    for (const TilePattern& pattern : patterns) {
        std::vector<Harmonic> both = pattern.scattering.transmitted_harmonics;  // so that the sides share their axes
        both.insert(both.end(), pattern.scattering.harmonics.begin(), pattern.scattering.harmonics.end());
        for (const Harmonic& harmonic : both) {
            axes.x = {std::min(axes.x.low, harmonic.order - 0.5), std::max(axes.x.high, harmonic.order + 0.5)};
            axes.y.high = std::max(axes.y.high, 1.08 * value(harmonic));
        }
    }
    axes.draw_grid(canvas);
    const double width = 0.8 / static_cast<double>(patterns.size());
    for (std::size_t i = 0; i < patterns.size(); ++i) {
        for (const Harmonic& harmonic : patterns[i].scattering.*side) {
            const Vec2 corner = axes({harmonic.order - 0.4 + width * static_cast<double>(i), value(harmonic)});
            canvas.box({corner.x, corner.y, 0.92 * width * area.width / axes.x.span(), area.bottom() - corner.y},
                       series_pen(style.pen_of(i)).colour);
        }
    }
    const char* kind = !any_transmits(patterns) ? "" : side == &Scattering::harmonics ? "reflected " : "transmitted ";
    axes.draw(canvas, fmt::format("{}order n", kind), label, true);
}

struct PolarGrid {
    static constexpr double radius = 290;
    static constexpr Vec2 centre{340, 385};

    Interval levels;

    Vec2 place(double angle_deg, double share) const {
        return centre +
               radius * std::max(share, 0.0) * Vec2{std::sin(radians(angle_deg)), -std::cos(radians(angle_deg))};
    }

    // The far side's angles count from its own normal.
    static double turn(double angle_deg, bool is_far_side) { return is_far_side ? 180 - angle_deg : angle_deg; }

    void draw(Canvas& canvas, bool is_far_side) const {
        for (const double level : {levels.high - 30, levels.high - 20, levels.high - 10, levels.high}) {
            std::vector<Vec2> arc;
            for (int angle = -90; angle <= 90; ++angle)
                arc.push_back(place(turn(angle, is_far_side), levels.share(level)));
            canvas.line(arc, {level == levels.high ? ink : faint, 0.8});
            for (const Vec2 end : {arc.front(), arc.back()})
                canvas.text(end + Vec2{0, 7}, tick_label(level), {.anchor = {0.5, 0}, .size = 10, .halo = is_far_side});
        }
        const int widest = is_far_side ? 75 : 90;
        for (int angle = -widest; angle <= widest; angle += 15) {
            canvas.line(centre, place(turn(angle, is_far_side), 1), {std::abs(angle) == 90 ? ink : faint, 0.8});
            canvas.text(place(turn(angle, is_far_side), 1.07), tick_label(angle) + "°", {{0.5, 0.5}, 10});
        }
    }

    void plot(Canvas& canvas, const TilePattern& pattern, bool is_far_side, const Pen& pen) const {
        std::vector<Vec2> curve;
        for (std::size_t at = 0; const double level : is_far_side ? pattern.transmitted_rcs_dbsm : pattern.rcs_dbsm)
            curve.push_back(place(turn(pattern.angle_deg[at++], is_far_side), levels.share(level)));
        canvas.line(curve, pen);
    }
};

// One for each sheet of a stack.
std::vector<std::vector<Complex>> impedance_curves(const SurfaceSummary& summary) {
    constexpr std::size_t samples = 720;
    if (!summary.stack) return {complexity_of(summary).value_or(Complexity{}).impedances};
    std::vector<std::vector<Complex>> curves;
    for (const PatternedSheet& sheet : summary.stack->sheets()) {
        std::vector<Complex>& curve = curves.emplace_back();
        for (std::size_t i = 0; i < samples; ++i)
            curve.push_back(sheet.impedances[i * sheet.impedances.size() / samples]);
    }
    return curves;
}

}  // namespace

Canvas plot_orders(std::span<const TilePattern> patterns, const PatternStyle& style) {
    const int sides = any_transmits(patterns) ? 2 : 1;
    Canvas canvas(860, 50 + 300 * sides);
    draw_title(canvas, "Propagating orders", wave_text(patterns, style.subject));
    for (int side = 0; side < sides; ++side) {
        const auto orders = side == 0 ? &Scattering::harmonics : &Scattering::transmitted_harmonics;
        draw_bars(
            canvas, {64, 58.0 + 300 * side, 280, 240}, patterns, style, "magnitude |Bₙ|",
            [](const Harmonic& h) { return std::sqrt(squared_norm(h.field)); }, orders);
        draw_bars(
            canvas, {414, 58.0 + 300 * side, 280, 240}, patterns, style, "share of the incident power (%)",
            [](const Harmonic& h) { return 100 * h.power_fraction; }, orders);
    }
    draw_legend(canvas, {708, 58}, names_of(patterns), 150, style.series);
    return canvas;
}

Canvas plot_polar_patterns(std::span<const TilePattern> patterns, const PatternStyle& style) {
    double peak = -200;
    for (const TilePattern& pattern : patterns) {
        peak = std::max(peak, std::ranges::max(pattern.rcs_dbsm));
        for (const double level : pattern.transmitted_rcs_dbsm) peak = std::max(peak, level);
    }
    const PolarGrid grid{{5 * std::ceil(peak / 5) - 40, 5 * std::ceil(peak / 5)}};
    const bool transmits = any_transmits(patterns);
    Canvas canvas(820, transmits ? 740 : 436);
    draw_title(canvas, "Bistatic cross-section, on one scale", wave_text(patterns, style.subject));
    grid.draw(canvas, false);
    if (transmits) grid.draw(canvas, true);
    canvas.text(PolarGrid::centre + Vec2{0, transmits ? 328.0 : 26.0},
                transmits ? "cross-section (dBsm): reflected above, transmitted below" : "cross-section (dBsm)",
                {{0.5, 0}});
    for (std::size_t i = 0; i < patterns.size(); ++i) {
        for (const bool is_far_side : {false, true})
            grid.plot(canvas, patterns[i], is_far_side, series_pen(style.pen_of(i)));
    }
    draw_legend(canvas, {664, 70}, names_of(patterns), 150, style.series);
    return canvas;
}

Canvas plot_impedances(const std::vector<MountedTile>& tiles) {
    std::vector<std::string> names;
    LineChart resistance{"y (periods)", "resistance R (Ω)", {}, {-3000, 3000}};
    LineChart reactance{"y (periods)", "reactance X (Ω)", {}, {-3000, 3000}};
    for (const MountedTile& tile : tiles) {
        const std::vector<std::vector<Complex>> curves = impedance_curves(tile.surface->summary());
        for (int sheet = 0; const std::vector<Complex>& impedances : curves) {
            names.push_back(curves.size() > 1 ? fmt::format("{}, sheet {}", tile.name, ++sheet) : tile.name);
            resistance.curves.emplace_back();
            reactance.curves.emplace_back();
            for (double i = 0.5; const Complex z : impedances) {
                const double position = i++ / static_cast<double>(impedances.size());
                resistance.curves.back().push_back({position, z.real()});
                reactance.curves.back().push_back({position, z.imag()});
            }
        }
    }
    return plot_lines("Surface impedance", "negative resistance needs amplifiers; positive resistance absorbs", names,
                      {resistance, reactance});
}

}  // namespace risray
