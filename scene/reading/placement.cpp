#include <fmt/core.h>

#include <algorithm>

#include "scene/reading/sections.hpp"
#include "scene/reading/text/strings.hpp"
#include "scene/reading/tiles.hpp"
#include "scene/reading/yaml/editing.hpp"

namespace risray {
namespace {

namespace fs = std::filesystem;

Node::Pointer point_node(const Vec3& point, const Location& where) {
    Node list{Node::Kind::list, where};
    for (int axis = 0; axis < 3; ++axis)
        list.items.push_back(scalar_node(fmt::format("{:.12g}", std::round(point[axis] * 1e7) / 1e7 + 0.0), where));
    return std::make_shared<Node>(std::move(list));
}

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

/// Writes the scene again with other tiles.
struct SceneWriter {
    Node::Pointer root;
    Node::Pointer size;
    Node::Pointer profile;  // with `from`, and without `to`
    Keys names;             // of the scene's own tiles, which antennas may point at
    std::map<const Node*, fs::path> files;

    std::string operator()(const std::vector<PlacedTile>& tiles, const fs::path& folder) const {
        const Location& where = root->where;
        Node list{Node::Kind::list, where};
        for (const PlacedTile& tile : tiles) {
            const std::size_t number = list.items.size();
            Node entry{Node::Kind::mapping, where};
            entry.entries = {
                {"name", where,
                 scalar_node(number < names.size() ? names[number] : fmt::format("placed {}", number + 1), where)},
                {"position", where, point_node(tile.position, where)},
                {"normal", where, point_node(tile.normal, where)},
                {"size", where, size},
                {"profile", where, with_entry(*profile, "to", point_node(tile.target, where))}};
            list.items.push_back(std::make_shared<Node>(std::move(entry)));
        }
        Node::Pointer changed = with_entry(*root, "ris", std::make_shared<Node>(std::move(list)));
        if (const Node::Entry* study = root->find("study")) {  // its changes were meant for the old tiles
            changed = with_entry(
                *changed, "study",
                with_entry(*with_entry(*with_entry(*study->value, "variants", {}), "sweep", {}), "baseline", {}));
        }
        return yaml_text(*changed, [&](const Node& scalar) {
            const auto file = files.find(&scalar);
            return file == files.end() ? scalar.text
                                       : fs::proximate(fs::absolute(file->second), fs::absolute(folder)).string();
        });
    }
};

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

// A tile of the wanted size and profile that faces the transmitter. The search moves and steers it.
Tile read_prototype(const SceneWriter& writer, const Vec3& source, const Location& where, ReadContext& context) {
    Tile tile{"placed", where, source - Vec3{0, 0, 10}};
    const Node::Pointer steered = with_entry(*writer.profile, "to", point_node(tile.position + Vec3{0, 7, 7}, where));
    read_surface({*steered, "profile"}, {*writer.size, "size"}, tile, context);
    if (!tile.recipe.steering || tile.recipe.tracks)
        throw InputError(where, "placement needs a profile that can be steered once, such as cotangent");
    return tile;
}

}  // namespace

void read_placement(const Value& mapping, ReadContext& context) {
    Fields fields(mapping,
                  {"size", "profile", "tiles", "from", "walls", "heights", "step", "targets", "region", "threshold"},
                  context.errors);
    const Scene& scene = context.scene;
    if (!context.errors.empty()) throw AlreadyReported();
    if (!scene.map || scene.transmitters.empty()) throw mapping.error("a placement needs a map and a transmitter");
    Placement placement{mapping.where()};
    placement.heights = {scene.map->height};
    placement.threshold_dbm = scene.study ? scene.study->threshold_dbm : placement.threshold_dbm;
    fields.optional("tiles", [&](const Value& v) { placement.tiles = v.integer(1, 16); });
    fields.optional("from",
                    [&](const Value& v) { placement.transmitter = find_named(v, scene.transmitters, "transmitter"); });
    fields.optional("walls", [&](const Value& v) { read_walls(v, scene, placement); });
    fields.optional("heights", [&](const Value& v) {
        placement.heights.clear();
        for (const Value& height : v.is_list() ? v.items() : std::vector{v})
            placement.heights.push_back(height.coordinate());
    });
    fields.optional("step", [&](const Value& v) { placement.step = v.number(Dimension::length, {0.01, 1000}); });
    fields.optional("targets", [&](const Value& v) { placement.targets = v.integer(1, 100); });
    fields.optional("region", [&](const Value& v) {
        placement.region = scene.regions[find_named(v, scene.regions, "region")].outline;
    });
    fields.optional("threshold",
                    [&](const Value& v) { placement.threshold_dbm = v.number(Dimension::power, {-300, 200}); });
    fields.required("size", [](const Value& v) {
        if (yaml_text(v.node()).find("period") != std::string::npos)
            throw v.error("the period changes with the steering; give metres or wavelengths");
    });
    fields.finish();

    const Location& where = mapping.where();
    const Device& source = scene.transmitters[placement.transmitter];
    Node::Pointer profile =
        fields.has("profile") ? mapping.node().find("profile")->value : scalar_node("cotangent", where);
    if (profile->kind != Node::Kind::mapping) profile = with_entry({Node::Kind::mapping, where}, "type", profile);
    SceneWriter writer{context.root, mapping.node().find("size")->value,
                       with_entry(*profile, "from", scalar_node(source.name, where))};
    for (const Tile& tile : scene.tiles) writer.names.push_back(tile.name);
    placement.prototype = read_prototype(writer, source.position, where, context);
    writer.files = context.named_files;
    placement.scene_text = std::move(writer);
    context.scene.placement = std::move(placement);
}

}  // namespace risray
