#include "scene/output/plots/map_plot.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "scene/output/plots/floor_plan.hpp"
#include "scene/output/table.hpp"
#include "scene/parallel.hpp"

namespace risray {
namespace {

// Samples the layer at the picture's resolution, which keeps cells sharp in every SVG viewer.
void draw_cells(Canvas& canvas, const Area& area, const PowerMap& map, const Layer& layer, const ColourScale& scale) {
    const MapGrid& grid = map.grid;
    const CellClass counted = map.counting.map;
    const int columns = std::max(1, static_cast<int>(2 * area.width));
    const int rows = std::max(1, static_cast<int>(2 * area.height));
    std::vector<Colour> pixels(static_cast<std::size_t>(rows) * columns);
    parallel_for(rows, [&](std::size_t from_top) {
        const double height = 1 - (static_cast<double>(from_top) + 0.5) / rows;
        const std::size_t start = static_cast<std::size_t>(height * grid.rows) * grid.columns;
        Colour colour = 0;
        for (std::size_t column = 0, coloured = SIZE_MAX; column < static_cast<std::size_t>(columns); ++column) {
            const std::size_t cell =
                start + static_cast<std::size_t>((static_cast<double>(column) + 0.5) / columns * grid.columns);
            if (cell != std::exchange(coloured, cell))
                colour = cell_colour(scale, layer[cell], map.classes[cell], counted);
            pixels[from_top * columns + column] = colour;
        }
    });
    canvas.image(area, pixels, columns);
}

void draw_overlays(Canvas& canvas, const Axes& axes, const MapChart& chart) {
    for (const Region& region : chart.scene->regions) draw_outline(canvas, axes, region.outline, {paper, 1, true});
    for (std::size_t i = 0; i + 1 < chart.beams.size(); i += 2)
        canvas.line(axes(chart.beams[i]), axes(chart.beams[i + 1]), {paper, 1.2});
    std::vector<Vec2> strokes;
    for (const Vec2 point : chart.crosses) {
        for (const Vec2 arm : {Vec2{-2, -2}, Vec2{2, 2}, Vec2{-2, 2}, Vec2{2, -2}})
            strokes.push_back(axes(point) + arm);
    }
    canvas.segments(strokes, {0xB2182B, 1});
    for (const Vec2 point : chart.dots) canvas.disc(axes(point), 2, paper, {ink, 0.7});
}

}  // namespace

Canvas plot_maps(const std::vector<MapChart>& charts, const ColourScale& scale, const std::string& title) {
    const Scene& scene = *charts[0].scene;
    const PowerMap& map = *charts[0].map;
    const MapGrid& grid = map.grid;
    const Vec2 extent = grid.far_corner() - grid.corner;
    const auto count = static_cast<double>(charts.size());
    double across = std::clamp(std::round(std::sqrt(1.8 * count * extent.y / extent.x)), 1.0, count);
    if (count > 4 && std::fmod(count, across) == 1) ++across;  // so that no map is alone in its row
    const double down = std::ceil(count / across);
    const double longest = std::max(charts.size() == 1 ? 620.0 : 300.0, charts.size() == 1 ? 0 : 640 / across);
    const Vec2 size = std::round(longest) / std::max(extent.x, extent.y) * extent;
    const double label_room = std::max(std::abs(grid.corner.y), std::abs(grid.far_corner().y)) >= 1e4 ? 84 : 60;
    const Vec2 pitch{std::ceil(size.x) + label_room, std::ceil(size.y) + (charts.size() == 1 ? 44 : 64)};
    const double top = charts.size() == 1 ? 56 : 74;
    const double bar_height = scale.names.empty() ? std::clamp(down * pitch.y - 100, 150.0, 420.0) : scale.key_height();

    Canvas canvas(std::max(480.0, across * pitch.x + (scale.names.empty() ? 110 : 175)),
                  top + std::max(down * pitch.y, bar_height + 56) + 24);
    draw_title(
        canvas, title,
        fmt::format("{}, {}, {:g} m cells, {}", frequency_text(scene.frequency),
                    height_text(grid.height, grid.ground != nullptr), scene.map.value_or(grid).cell,
                    grid.combine == Combine::coherent ? "fields added (coherent)" : "powers added (incoherent)"));
    for (double place = 0; const MapChart& chart : charts) {
        const Axes axes{{label_room + std::fmod(place, across) * pitch.x, top + std::floor(place / across) * pitch.y,
                         size.x, size.y},
                        {chart.map->grid.corner.x, chart.map->grid.far_corner().x},
                        {chart.map->grid.corner.y, chart.map->grid.far_corner().y}};
        draw_cells(canvas, axes.area, *chart.map, *chart.layer, scale);
        draw_walls(canvas, axes, wall_lines(chart.scene->objects, chart.map->grid));
        axes.draw(canvas, "x (m)", "y (m)");
        draw_overlays(canvas, axes, chart);
        draw_devices(canvas, axes, *chart.scene, *chart.tiles);
        canvas.text({axes.area.left, axes.area.top - 12}, chart.title, {.bold = true, .max_width = pitch.x - 20});
        ++place;
    }
    scale.draw(canvas, {across * pitch.x + 22, top, 14, bar_height});
    if (map.counting.map == CellClass::outdoors && std::ranges::count(map.classes, CellClass::indoors) > 0) {
        draw_swatch(canvas, {across * pitch.x + 22, top + bar_height + 29, 14, 11}, indoors_colour, "indoors");
    }
    draw_plan_key(canvas, {label_room, canvas.size().y - 16},
                  std::ranges::any_of(charts, [](const MapChart& chart) { return !chart.scene->repeaters.empty(); }));
    return canvas;
}

}  // namespace risray
