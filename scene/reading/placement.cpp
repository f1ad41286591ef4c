#include <fmt/core.h>

#include <algorithm>

#include "scene/reading/land/places.hpp"
#include "scene/reading/scene_edits.hpp"
#include "scene/reading/sections.hpp"
#include "scene/reading/text/strings.hpp"
#include "scene/reading/tiles.hpp"

namespace risray {
namespace {

constexpr int max_placed = 16;

// The index of the entry that `name` names.
template <class Entry>
std::size_t find_named(const Value& name, const std::vector<Entry>& entries, const char* kind) {
    Keys names;
    for (const Entry& entry : entries) names.push_back(entry.name);
    const auto found = std::ranges::find(names, name.text());
    if (found == names.end())
        throw name.error(
            fmt::format("no {} is named '{}'; {}", kind, printable(name.text()), suggestion(name.text(), names)));
    return found - names.begin();
}

std::vector<Value> one_or_more(const Value& value) {
    if (value.is_list() && value.items().empty()) throw value.error("the list is empty");
    return value.is_list() ? value.items() : std::vector{value};
}

void read_walls(const Value& list, const Scene& scene, Placement& placement) {
    for (const Value& wall : list.items()) {
        if (!wall.is_list()) {
            placement.wall_names.push_back(scene.objects[find_named(wall, scene.objects, "object")].name);
            continue;
        }
        std::vector<Vec2>& line = placement.wall_lines.emplace_back();
        for (const Value& point : wall.items()) line.push_back(point.point2());
        if (line.size() < 2) throw wall.error("a stretch of wall needs two or more points");
    }
}

// A tile of the wanted size and profile, far above the scene. The search moves and steers it.
Tile read_prototype(const Value& request, ReadContext& context) {
    const Location& where = request.where();
    Tile tile{{"placed", {0, 0, 1e6}}, where};
    const Node::Pointer profile = placed_profile(request.node(), point_node(tile.position + Vec3{0, 0, 10}, where),
                                                 tile.position + Vec3{0, 7, 7});
    read_surface({*profile, "profile"}, {*request.node().find("size")->value, "size"}, tile, context);
    if (!tile.bracket && (!tile.recipe.steering || tile.recipe.tracks))
        throw InputError(where, "placement needs a profile that can be steered once, such as cotangent or plate");
    return tile;
}

void refuse_any(Fields& fields, const Keys& keys, const char* cause) {
    for (const std::string& key : keys) fields.optional(key, [&](const Value& v) { throw v.error(cause); });
}

void read_tiles_to_place(Fields& fields, ReadContext& context, Placement& placement) {
    const Scene& scene = context.scene;
    placement.heights = {scene.map->height};
    refuse_any(fields, {"power", "antenna"}, "this is for access points; say how many, as in access_points: 1");
    fields.optional("tiles", [&](const Value& v) { placement.count = v.integer(1, max_placed); });
    fields.optional("targets", [&](const Value& v) { placement.targets = v.integer(1, 100); });
    fields.optional("from", [&](const Value& names) {
        for (const Value& name : one_or_more(names))
            placement.transmitters.push_back(find_named(name, scene.transmitters, "transmitter"));
    });
    for (std::size_t i = 0; !fields.has("from") && i < scene.transmitters.size(); ++i)
        placement.transmitters.push_back(i);
    fields.required("size", [](const Value& v) {
        if (yaml_text(v.node()).find("period") != std::string::npos)
            throw v.error("the period changes with the steering; give metres or wavelengths");
    });
    fields.finish();
    placement.tile = read_prototype(fields.value(), context);
}

void read_access_points_to_place(Fields& fields, ReadContext& context, Placement& placement) {
    constexpr double steps_across_the_map = 20;
    const Device& first = context.scene.transmitters[0];
    const Vec2 extent = context.scene.map->far_corner() - context.scene.map->corner;
    placement.heights = {first.position.z};
    if (context.scene.map->ground) placement.heights[0] -= ground_height(first.position.xy(), first.where, context);
    placement.step = std::sqrt(extent.x * extent.y) / steps_across_the_map;
    Device& device = placement.access_point.emplace(Device{"placed", placement.where, {}, {}, first.power_dbm});
    refuse_any(fields, {"tiles", "size", "profile", "from", "targets"},
               "this is for tiles; place those in a second run, on the placed scene");
    fields.required("access_points", [&](const Value& v) { placement.count = v.integer(1, max_placed); });
    fields.optional("power", [&](const Value& v) { device.power_dbm = v.number(Dimension::power, {-200, 200}); });
    fields.optional("antenna", [&](const Value& v) {
        device.antenna = read_antenna(v, std::nullopt, context);
        if (device.antenna.dual_polarized) throw v.error("only a receiver can have 'polarization: both'");
        placement.faces_from_its_wall =
            placement.names_walls() && v.node().find("azimuth") == nullptr && v.node().find("bearing") == nullptr;
    });
}

}  // namespace

void read_placement(const Value& mapping, ReadContext& context) {
    Fields fields(mapping,
                  {"size", "profile", "tiles", "from", "walls", "heights", "step", "targets", "region", "threshold",
                   "least_gain", "access_points", "power", "antenna"},
                  context.errors);
    const Scene& scene = context.scene;
    if (!context.errors.empty()) throw AlreadyReported();
    if (!scene.map || scene.transmitters.empty()) throw mapping.error("a placement needs a map and a transmitter");
    Placement placement{mapping.where()};
    placement.threshold_dbm = scene.study ? scene.study->threshold_dbm : placement.threshold_dbm;
    fields.optional("walls", [&](const Value& v) { read_walls(v, scene, placement); });
    attempt(context.errors, [&] {
        (fields.has("access_points") ? read_access_points_to_place : read_tiles_to_place)(fields, context, placement);
    });
    fields.optional("heights", [&](const Value& v) {
        placement.heights.clear();
        for (const Value& height : one_or_more(v)) placement.heights.push_back(height.coordinate());
    });
    fields.optional("step", [&](const Value& v) { placement.step = v.number(Dimension::length, {0.01, 1000}); });
    fields.optional("region", [&](const Value& v) {
        placement.region = scene.regions[find_named(v, scene.regions, "region")].outline;
    });
    fields.optional("threshold",
                    [&](const Value& v) { placement.threshold_dbm = v.number(Dimension::power, {-300, 200}); });
    fields.optional("least_gain", [&](const Value& v) { placement.least_gain = v.number(Dimension::share, {0, 1}); });
    context.scene.placement = std::move(placement);
}

}  // namespace risray
