#include "scene/output/plots/line_plot.hpp"

#include <algorithm>

namespace risray {
namespace {

bool is_finite(Vec2 point) { return std::isfinite(point.x) && std::isfinite(point.y); }

Axes fitted_axes(const Area& area, const LineChart& chart) {
    Axes axes{area, {1e300, -1e300}, chart.starts_at_zero ? Interval{0, 0} : Interval{1e300, -1e300}};
    for (const auto& curve : chart.curves) {
        for (const Vec2 point : curve) {
            if (!is_finite(point)) continue;
            axes.x = {std::min(axes.x.low, point.x), std::max(axes.x.high, point.x)};
            axes.y = {std::min(axes.y.low, point.y), std::max(axes.y.high, point.y)};
        }
    }
    if (axes.x.low > axes.x.high) axes = {area, {}, {0, 0}};
    if (axes.x.span() == 0) axes.x = {axes.x.low - 1, axes.x.high + 1};
    const double margin = 0.04 * std::max(axes.y.span(), 1.0);
    axes.y = {std::max(chart.y_limits.low, axes.y.low - margin), std::min(chart.y_limits.high, axes.y.high + margin)};
    return axes;
}

void draw_chart(Canvas& canvas, const Area& area, const LineChart& chart) {
    const Axes axes = fitted_axes(area, chart);
    axes.draw_grid(canvas);
    canvas.clip_to(area);
    for (std::size_t i = 0; i < chart.curves.size(); ++i) {
        std::vector<Vec2> stretch;
        for (const Vec2 point : chart.curves[i]) {
            if (is_finite(point)) {
                stretch.push_back(
                    axes({point.x, std::clamp(point.y, axes.y.low - axes.y.span(), axes.y.high + axes.y.span())}));
            } else {
                canvas.line(stretch, series_pen(i));
                stretch.clear();
            }
        }
        canvas.line(stretch, series_pen(i));
    }
    canvas.unclip();
    axes.draw(canvas, chart.x_label, chart.y_label);
}

}  // namespace

Canvas plot_lines(const std::string& title, const std::string& subtitle, const std::vector<std::string>& names,
                  const std::vector<LineChart>& charts, std::size_t rows) {
    constexpr double row_pitch = 312;
    const std::size_t columns = charts.size() / rows;
    const double pitch = columns == 1 ? 560 : 370;
    const double right = pitch * static_cast<double>(columns);
    Canvas canvas(right + 190,
                  std::max(58 + row_pitch * static_cast<double>(rows), 80 + 17.0 * static_cast<double>(names.size())));
    draw_title(canvas, title, subtitle);
    for (std::size_t i = 0; i < charts.size(); ++i) {
        const std::size_t row = i / columns;
        draw_chart(
            canvas,
            {72 + pitch * static_cast<double>(i % columns), 58 + row_pitch * static_cast<double>(row), pitch - 76, 260},
            charts[i]);
    }
    draw_legend(canvas, {right + 14, 58}, names, 170);
    return canvas;
}

}  // namespace risray
