#include "scene/output/plots/plan_plot.hpp"

#include <fmt/core.h>

#include "scene/geometry/shapes.hpp"
#include "scene/output/plots/floor_plan.hpp"

namespace risray {
namespace {

// The map's height, or else that of a person above the lowest geometry.
double plan_height(const Scene& scene) {
    if (scene.map) return scene.map->height;
    double lowest = infinity;
    for (const Object& object : scene.objects) {
        for (const Triangle& triangle : object.triangles) lowest = std::min(lowest, Box::around(triangle).low.z);
    }
    for (const auto* devices : {&scene.receivers, &scene.transmitters}) {
        if (!devices->empty())
            return std::ranges::min(*devices, {}, [](const Device& d) { return d.position.z; }).position.z;
    }
    return lowest < infinity ? lowest + 1.5 : 1.5;
}

Ring map_outline(const Scene& scene) {
    if (!scene.map) return {};
    const Vec2 low = scene.map->corner;
    const Vec2 high = scene.map->far_corner();
    return scene.map->polygon.empty() ? Ring{low, {high.x, low.y}, high, {low.x, high.y}} : scene.map->polygon;
}

}  // namespace

Canvas plot_plan(const Scene& scene) {
    const double height = plan_height(scene);
    const std::vector<Vec2> walls = wall_lines(scene, height);
    const Ring outline = map_outline(scene);
    Box bounds;
    const auto include = [&](Vec2 point) { bounds.add({{point.x, point.y, 0}, {point.x, point.y, 0}}); };
    std::ranges::for_each(walls, include);
    std::ranges::for_each(outline, include);
    for (const Device& device : scene.transmitters) include(device.position.xy());
    for (const Device& device : scene.receivers) include(device.position.xy());
    for (const Tile& tile : scene.tiles) include(tile.position.xy());
    if (bounds.empty()) include({});

    const double longest = std::max({bounds.half().x, bounds.half().y, 0.5});
    const Vec2 half{std::max(bounds.half().x, longest / 4) + longest / 10,
                    std::max(bounds.half().y, longest / 4) + longest / 10};
    const Vec2 size = 320 / (1.1 * longest) * 2 * half;
    const Vec3 centre = bounds.centre();
    const Axes axes{
        {84, 56, size.x, size.y}, {centre.x - half.x, centre.x + half.x}, {centre.y - half.y, centre.y + half.y}};
    Canvas canvas(std::max(480.0, size.x + 120), size.y + 128);
    draw_title(canvas, "Plan", fmt::format("walls at height {:g} m{}", height, scene.map ? "; the map is dashed" : ""));
    draw_walls(canvas, axes, walls);
    draw_outline(canvas, axes, outline, {series_pen(0).colour, 1.2, true});
    axes.draw(canvas, "x (m)", "y (m)");
    draw_devices(canvas, axes, scene, scene.tiles);
    draw_plan_key(canvas, {84, canvas.size().y - 16});
    return canvas;
}

}  // namespace risray
