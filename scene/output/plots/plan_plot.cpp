#include "scene/output/plots/plan_plot.hpp"

#include <fmt/core.h>

#include <map>
#include <set>

#include "scene/geometry/shapes.hpp"
#include "scene/output/plots/landscape.hpp"
#include "scene/output/table.hpp"

namespace risray {
namespace {

Ring map_outline(const Scene& scene) {
    if (!scene.map) return {};
    const Vec2 low = scene.map->corner;
    const Vec2 high = scene.map->far_corner();
    return scene.map->polygon.empty() ? Ring{low, {high.x, low.y}, high, {low.x, high.y}} : scene.map->polygon;
}

struct PlanObject {
    std::string material;
    std::vector<Vec2> cut;     // at the plan's height
    std::vector<Vec2> missed;  // a little above and below it: lintels, sills and low objects
};

std::vector<PlanObject> cut_objects(const Scene& scene, const PlanCut& cut) {
    std::map<std::string, std::set<double>> thicknesses;
    for (const Object& object : scene.objects) {
        if (object.material.thickness) thicknesses[object.material.name].insert(1e3 * *object.material.thickness);
    }
    const auto label_of = [&](const Material& material) {
        constexpr std::size_t max_colours_each = 4;
        if (!material.thickness) return material.name + ", opaque";
        const std::set<double>& all = thicknesses[material.name];
        return all.size() > max_colours_each
                   ? fmt::format("{}, {:g} to {:g} mm", material.name, *all.begin(), *all.rbegin())
                   : fmt::format("{}, {:g} mm", material.name, 1e3 * *material.thickness);
    };
    std::vector<PlanObject> objects;
    for (const Object& object : scene.objects) {
        PlanObject own{label_of(object.material), wall_lines({&object, 1}, cut.height, cut.ground)};
        for (const double rise : {-0.7, 0.7, 1.3})
            std::ranges::copy(wall_lines({&object, 1}, cut.height + rise, cut.ground), std::back_inserter(own.missed));
        if (!own.cut.empty() || !own.missed.empty()) objects.push_back(std::move(own));
    }
    return objects;
}

std::vector<std::string> materials_among(const std::vector<PlanObject>& objects) {
    std::vector<std::string> materials;
    for (const PlanObject& object : objects) {
        if (std::ranges::count(materials, object.material) == 0) materials.push_back(object.material);
    }
    return materials;
}

// In the scene's order, so that a window lies over its wall here as it does for waves.
void draw_objects(Canvas& canvas, const Axes& axes, const std::vector<PlanObject>& objects,
                  const std::vector<std::string>& materials, bool crowded) {
    for (const auto& [material, cut, missed] : objects) {
        const Colour colour = category_colour(std::ranges::find(materials, material) - materials.begin());
        if (!crowded) canvas.segments(shown_lines(axes, missed), {colour, 1});
        canvas.segments(shown_lines(axes, cut), {colour, crowded ? 0.6 : 3.5});
    }
}

void draw_materials_key(Canvas& canvas, Vec2 at, const std::vector<std::string>& materials, bool has_vegetation,
                        double contour_step) {
    const auto entry = [&](const Pen& pen, const std::string& name) {
        at.y += 17;
        canvas.line(at, at + Vec2{18, 0}, pen);
        canvas.text(at + Vec2{25, 0}, name, {.size = 10, .max_width = 195});
    };
    at.y -= 11;
    for (std::size_t i = 0; i < materials.size(); ++i) entry({category_colour(i), 3.5}, materials[i]);
    if (has_vegetation) entry({vegetation_colour, 9}, "vegetation");
    if (contour_step > 0) entry({contour_colour, 0.8}, fmt::format("contours, {:g} m apart", contour_step));
    if (materials.empty()) return;
    entry({ink, 1}, "thin: only above or below,");
    entry({paper, 1}, "as at an opening or a low object");
}

}  // namespace

Canvas plot_plan(const Scene& scene) {
    const PlanCut cut = plan_cut(scene);
    const std::vector<Vec2> walls = wall_lines(scene.objects, cut.height, cut.ground);
    const Ring outline = map_outline(scene);
    Box bounds;
    const auto include = [&](Vec2 point) { bounds.add({{point.x, point.y, 0}, {point.x, point.y, 0}}); };
    std::ranges::for_each(walls, include);
    std::ranges::for_each(outline, include);
    for (const Device& device : scene.transmitters) include(device.position.xy());
    for (const Device& device : scene.receivers) include(device.position.xy());
    for (const Repeater& repeater : scene.repeaters) include(repeater.service.position.xy());
    for (const Tile& tile : scene.tiles) include(tile.position.xy());
    if (bounds.empty()) include({});

    const double longest = std::max({bounds.half().x, bounds.half().y, 0.5});
    const Vec2 half{std::max(bounds.half().x, longest / 4) + longest / 10,
                    std::max(bounds.half().y, longest / 4) + longest / 10};
    const Vec2 size = 320 / (1.1 * longest) * 2 * half;
    const Vec3 centre = bounds.centre();
    const Axes axes{
        {84, 56, size.x, size.y}, {centre.x - half.x, centre.x + half.x}, {centre.y - half.y, centre.y + half.y}};
    const std::vector<PlanObject> objects = cut_objects(scene, cut);
    const std::vector<std::string> materials = materials_among(objects);
    const double key_height = 17.0 * static_cast<double>(materials.size() + 5);
    Canvas canvas(std::max(480.0, size.x + 330), std::max(size.y, key_height) + 128);
    draw_title(canvas, "Plan",
               fmt::format("walls at {}{}", height_text(cut.height, cut.ground != nullptr),
                           scene.map ? "; the map's outline is grey" : ""));
    const double contour_step = draw_landscape(canvas, axes, scene);
    draw_outline(canvas, axes, outline, {0x999999, 0.8, true});
    draw_objects(canvas, axes, objects, materials, walls.size() > 2000 || longest > 150);
    draw_materials_key(canvas, {axes.area.right() + 16, axes.area.top}, materials, !scene.vegetation.empty(),
                       contour_step);
    axes.draw(canvas, "x (m)", "y (m)");
    draw_devices(canvas, axes, scene, scene.tiles);
    draw_plan_key(canvas, {84, canvas.size().y - 16}, !scene.repeaters.empty());
    return canvas;
}

}  // namespace risray
