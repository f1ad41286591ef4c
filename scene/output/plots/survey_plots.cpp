#include "scene/output/plots/survey_plots.hpp"

#include <fmt/core.h>

#include "scene/geometry/shapes.hpp"
#include "scene/output/plots/colour_scale.hpp"
#include "scene/output/plots/landscape.hpp"

namespace risray {
namespace {

constexpr std::size_t max_shown_transmitters = 12;
constexpr Colour lost_colour = 0xB2182B;

// Those with the most points, in the order of their first ones.
std::vector<std::string> shown_transmitters(const CalibrationResults& results) {
    std::vector<std::string> names;
    std::map<std::string, std::size_t> counts;
    for (const SurveyPoint& point : results.points) {
        if (counts[point.transmitter]++ == 0) names.push_back(point.transmitter);
    }
    while (names.size() > max_shown_transmitters)
        names.erase(std::ranges::min_element(names, {}, [&](const std::string& name) { return counts[name]; }));
    return names;
}

void mark_no_path(Canvas& canvas, Vec2 at) {
    canvas.segments(std::array{at + Vec2{-2, -2}, at + Vec2{2, 2}, at + Vec2{-2, 2}, at + Vec2{2, -2}},
                    {lost_colour, 0.9});
}

void draw_comparison(Canvas& canvas, const Area& area, const CalibrationResults& results,
                     double SurveyPoint::* predicted, const std::vector<std::string>& names) {
    Interval range{results.no_path_dbm, results.no_path_dbm};
    for (const SurveyPoint& point : results.points)
        range.high = std::max({range.high, point.measured_dbm, point.*predicted});
    range = {range.low - 2, range.high + 2};
    const Axes axes{area, range, range};
    axes.draw_grid(canvas);
    for (const SurveyPoint& point : results.points) {
        const Vec2 at = axes({point.measured_dbm, std::max(point.*predicted, results.no_path_dbm)});
        const Colour colour = category_colour(std::ranges::find(names, point.transmitter) - names.begin());
        std::isfinite(point.*predicted) ? canvas.disc(at, 1.1, colour, {colour, 0}) : mark_no_path(canvas, at);
    }
    canvas.line(axes({range.low, range.low}), axes({range.high, range.high}), {ink, 0.8});
    axes.draw(canvas, "measured (dBm)", "predicted (dBm)");
}

Box bounds_of_the_survey(const Scene& scene, const CalibrationResults& results) {
    Box bounds;
    for (const SurveyPoint& point : results.points) bounds.add({point.position, point.position});
    for (const Device& transmitter : scene.transmitters) bounds.add({transmitter.position, transmitter.position});
    return bounds.padded(std::max(bounds.half().x, bounds.half().y) / 8);
}

// A survey on several floors has its walls cut at the median point.
PlanCut cut_for(const Scene& scene, const CalibrationResults& results) {
    const PlanCut cut = plan_cut(scene);
    if (cut.ground) return cut;
    Layer heights;
    for (const SurveyPoint& point : results.points) heights.push_back(static_cast<float>(point.position.z));
    std::ranges::sort(heights);
    return {heights[heights.size() / 2]};
}

}  // namespace

Canvas plot_comparison(const CalibrationResults& results) {
    const std::vector<std::string> names = shown_transmitters(results);
    Canvas canvas(960, 450);
    draw_title(
        canvas, "Predicted against measured",
        "On the line, the two agree. Crosses have no path; they and weaker predictions are drawn at the bottom.");
    draw_comparison(canvas, {72, 76, 320, 320}, results, &SurveyPoint::before_dbm, names);
    draw_comparison(canvas, {472, 76, 320, 320}, results, &SurveyPoint::cross_validated_dbm, names);
    canvas.text({72, 64}, fmt::format("As given: {:.1f} dB RMSE", results.before.rmse_db), {.bold = true});
    canvas.text({472, 64},
                fmt::format("Calibrated, cross-validated: {:.1f} dB RMSE", results.calibrated.cross_validated_rmse_db),
                {.bold = true});
    draw_legend(canvas, {808, 76}, names, 145);
    return canvas;
}

Canvas plot_residuals(const Scene& scene, const CalibrationResults& results) {
    const std::vector<std::string> names = shown_transmitters(results);
    const Box bounds = bounds_of_the_survey(scene, results);
    const auto count = static_cast<double>(names.size());
    const double across = std::ceil(std::sqrt(count));
    const Vec2 size = std::max(300.0, 680 / across) / std::max(bounds.half().x, bounds.half().y) * bounds.half().xy();
    const Vec2 pitch = size + Vec2{84, 64};
    const double down = std::ceil(count / across);
    Canvas canvas(std::max(560.0, across * pitch.x + 115), 98 + std::max(down * pitch.y, 240.0));
    draw_title(canvas, "Residuals",
               "Calibrated and cross-validated. Blue is predicted too strong, and crosses have no path.");
    const ColourScale scale{{-20, 20}, "predicted less measured (dB)", true};
    const PlanCut cut = cut_for(scene, results);
    const std::vector<Vec2> walls = wall_lines(scene.objects, cut.height, cut.ground);
    for (double place = 0; const std::string& name : names) {
        const Axes axes{
            {84 + std::fmod(place, across) * pitch.x, 74 + std::floor(place / across) * pitch.y, size.x, size.y},
            {bounds.low.x, bounds.high.x},
            {bounds.low.y, bounds.high.y}};
        draw_landscape(canvas, axes, scene);
        canvas.segments(shown_lines(axes, walls), {0x777777, 0.5});
        for (const SurveyPoint& point : results.points) {
            if (point.transmitter != name) continue;
            const Vec2 at = axes(point.position.xy());
            const double residual = point.cross_validated_dbm - point.measured_dbm;
            std::isfinite(residual) ? canvas.disc(at, 2.4, scale(residual), {0x999999, 0.15})
                                    : mark_no_path(canvas, at);
        }
        axes.draw(canvas, "x (m)", "y (m)");
        draw_devices(canvas, axes, {.transmitters = {*std::ranges::find(scene.transmitters, name, &Device::name)}},
                     scene.tiles);
        canvas.text({axes.area.left, axes.area.top - 12}, name, {.bold = true, .max_width = size.x});
        ++place;
    }
    scale.draw_bar(canvas, {across * pitch.x + 22, 74, 14, 200});
    return canvas;
}

}  // namespace risray
