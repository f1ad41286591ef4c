#include "scene/output/plots/landscape.hpp"

#include "scene/geometry/ground.hpp"

namespace risray {
namespace {

double level_height(const Scene& scene) {
    if (scene.map) return scene.map->height;
    const bool is_a_town = std::ranges::count(scene.objects, Object::Kind::building, &Object::kind) > 1;
    for (const auto* devices : {&scene.receivers, &scene.transmitters}) {
        if (!devices->empty() && !is_a_town)
            return std::ranges::min(*devices, {}, [](const Device& d) { return d.position.z; }).position.z;
    }
    double lowest = infinity;
    for (const Object& object : scene.objects) {
        for (const Triangle& triangle : object.triangles) lowest = std::min(lowest, Box::around(triangle).low.z);
    }
    return lowest < infinity ? lowest + 1.5 : 1.5;
}

void draw_vegetation(Canvas& canvas, const Axes& axes, const std::vector<Canopy>& canopies) {
    const Box shown{{axes.x.low, axes.y.low, -infinity}, {axes.x.high, axes.y.high, infinity}};
    canvas.clip_to(axes.area);
    for (const Canopy& canopy : canopies) {
        for (const Triangle& base : canopy.base) {
            if (Box::around(base).overlaps(shown))
                canvas.polygon(std::array{axes(base[0].xy()), axes(base[1].xy()), axes(base[2].xy())},
                               vegetation_colour, {vegetation_colour, 0.6});
        }
    }
    canvas.unclip();
}

}  // namespace

PlanCut plan_cut(const Scene& scene) {
    const bool has_terrain = includes_terrain(scene.objects);
    if (scene.map ? !scene.map->ground : !has_terrain) return {level_height(scene)};
    return {scene.map ? scene.map->height : 1.5, [ground = std::make_shared<const Ground>(scene.objects)](Vec2 point) {
                return ground->height_at(point).value_or(0);
            }};
}

double draw_landscape(Canvas& canvas, const Axes& axes, const Scene& scene) {
    draw_vegetation(canvas, axes, scene.vegetation);
    Box bounds;
    for (const Object& object : scene.objects) {
        if (object.kind != Object::Kind::terrain) continue;
        for (const Triangle& triangle : object.triangles) bounds.add(Box::around(triangle));
    }
    if (!(bounds.high.z - bounds.low.z > 1)) return 0;
    const std::vector<double> levels = Interval{bounds.low.z, bounds.high.z}.ticks(12);
    for (const Object& object : scene.objects) {
        if (object.kind != Object::Kind::terrain) continue;
        for (const double level : levels)
            canvas.segments(shown_lines(axes, wall_lines({&object, 1}, level)), {contour_colour, 0.5});
    }
    return levels[1] - levels[0];
}

}  // namespace risray
