#include "scene/reading/tiles.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "scene/description/tile_pairs.hpp"
#include "scene/description/walls.hpp"
#include "scene/reading/land/places.hpp"
#include "scene/reading/profiles/profile_types.hpp"
#include "scene/reading/sections.hpp"
#include "scene/reading/text/strings.hpp"

namespace risray {
namespace {

Frame read_orientation(Fields& fields, const Vec3& position, ReadContext& context) {
    Vec3 normal;
    fields.exclusive("normal", "look_at");
    if (fields.has("look_at")) {
        fields.required("look_at", [&](const Value& v) { normal = context.direction_to(v, position); });
    } else {
        fields.required("normal", [&](const Value& v) { normal = v.direction(); });
    }
    Vec3 up = length(normal.xy()) > 1e-6 ? Vec3{0, 0, 1} : Vec3{1, 0, 0};
    fields.optional("up", [&](const Value& v) {
        up = v.direction();
        if (length(across(up, normal)) < 1e-6) throw v.error("this is along the normal; give a direction in the tile");
    });
    fields.finish();
    const Vec3 x = unit(across(up, normal));
    return {x, cross(normal, x), normal};
}

const ProfileType& type_of(const Value& profile) {
    if (!profile.is_mapping()) return find_profile_type(profile);
    const Node::Entry* type = profile.node().find("type");
    if (type == nullptr) throw profile.error("'type' is missing; " + suggestion("", profile_type_names()));
    return find_profile_type({*type->value, "type"});
}

void mount_on_a_bracket(Tile& plate, const std::vector<Object>& objects) {
    plate.bracket = {plate.position, plate.frame};
    if (const auto wall = wall_behind(objects, plate.position, plate.frame.z, length(plate.size())))
        plate.bracket->wall_distance = wall->distance;
    plate = plate.turned_between(*plate.recipe.from, *plate.recipe.to);
}

void warn_about_a_bare_rim(const Tile& tile, const Location& where, Messages& warnings) {
    constexpr double notable_share = 0.1;
    const SurfaceSummary& summary = tile.surface->summary();
    if (!summary.cell) return;
    const Vec2 filled{summary.layout->rows * summary.cell->cell.pitch.x,
                      summary.layout->columns * summary.cell->cell.pitch.y};
    const double bare = 1 - filled.x * filled.y / (summary.size.x * summary.size.y);
    if (bare <= notable_share) return;
    warnings.add(where,
                 fmt::format("the cells leave {:.0f} % of tile '{}' bare, and that part sends nothing back; give it "
                             "'size: [{:.6g}, {:.6g}]'",
                             100 * bare, tile.name, filled.y, filled.x));
}

// Builds the tile's surface. What the plugin refuses becomes an error at the profile.
void read_profile(const Value& profile, const std::function<Vec2(const ProfilePlan&)>& size, Tile& tile,
                  ReadContext& context) {
    const ProfileType& type = type_of(profile);
    Keys keys = type.keys;
    keys.insert(keys.begin(), "type");
    const Node no_keys{Node::Kind::mapping, profile.where()};
    Fields fields(profile.is_mapping() ? profile : Value(no_keys, "profile"), keys, context.errors);
    if (context.scene.frequency == 0) throw AlreadyReported();
    try {
        context.consulted = digest_of(profile.node());
        const ProfilePlan plan = type.read(fields, tile, context);
        tile.recipe = plan.recipe;
        tile.frequency = context.scene.frequency;
        tile.profile = std::make_shared<const Profile>(plan.profile);
        const Aperture aperture{size(plan), tile.frequency};
        const std::uint64_t key = context.consulted.add(tile.panel)
                                      .add_each(tile.position, tile.frame, aperture.size, tile.frequency)
                                      .value();
        const auto earlier = context.earlier_surfaces.find(key);
        tile.surface = context.surfaces[key] = earlier != context.earlier_surfaces.end()
                                                   ? earlier->second
                                                   : build_surface(plan.profile, aperture, plan.recipe);
        if (plan.is_turned) mount_on_a_bracket(tile, context.objects());
        const std::shared_ptr<const Design>& design = tile.surface->summary().synthesis;
        if (design && !design->caps_hold)
            context.scene.warnings.add(profile.where(),
                                       "no design keeps every order under its cap, so some parasitic beams are "
                                       "stronger than you asked; raise the 'cap', or give more 'cells'");
        warn_about_a_bare_rim(tile, profile.where(), context.scene.warnings);
        tile.profile_type = type.name;
    } catch (const std::invalid_argument& error) {
        throw profile.error("tile '" + tile.name + "': " + error.what());
    }
}

// Whether states are given by their reflections, which leaves no room for a cell.
bool has_reflections(const Node::Entry* states) {
    if (states == nullptr || states->value->kind == Node::Kind::mapping) return false;
    const Value given(*states->value, "states");
    return !given.is_list() || std::ranges::any_of(given.items(), [](const Value& state) {
        return state.node().find("phase_deg") != nullptr;
    });
}

Vec2 read_size(const Value& size, const Yardsticks& yardsticks) {
    const std::vector<Value> sides = size.is_list() ? size.items(2, "[along y, along x]") : std::vector(2, size);
    const double along_y = sides[0].length_or_multiple(yardsticks);
    return {sides[1].length_or_multiple(yardsticks), along_y};
}

}  // namespace

void read_surface(const Value& profile, const Value& size, Tile& tile, ReadContext& context) {
    read_profile(
        profile, [&](const ProfilePlan& plan) { return read_size(size, {context.scene.wavelength(), plan.period}); },
        tile, context);
}

bool removes_the_tiles(const Node& profile) { return lower(profile.text) == "none"; }

void check_profile_keys(const Value& profile, ReadContext& context) {
    Keys keys = type_of(profile).keys;
    keys.insert(keys.begin(), {"type", "name"});
    if (profile.is_mapping()) Fields(profile, keys, context.errors).finish();
}

void read_tile(const Value& entry, ReadContext& context) {
    Fields fields(entry, {"name", "position", "normal", "look_at", "up", "size", "profile", "panel"}, context.errors);
    Tile tile{{context.name_of(entry)}, entry.where()};
    fields.required("position", [&](const Value& v) { tile.position = read_position(v, context); });
    fields.required("size", [&](const Value& v) { read_size(v, {1, 1}); });
    fields.required("profile", type_of);
    fields.optional("panel", [&](const Value& v) { tile.panel = v.name(); });
    tile.frame = read_orientation(fields, tile.position, context);
    read_surface(fields["profile"], fields["size"], tile, context);
    context.scene.tiles.push_back(std::move(tile));
}

void pair_up_tiles(ReadContext& context) {
    Scene& scene = context.scene;
    try {
        follow_the_plates(scene.tiles);
    } catch (const std::invalid_argument& error) {
        throw InputError(scene.tiles[0].where,
                         std::string("a tile cannot be aimed at where a plate has moved: ") + error.what());
    }
    for (const Tile& tile : scene.tiles) {
        const auto other = std::ranges::find_if(scene.tiles, [&](const Tile& to) { return is_aimed_at(tile, to); });
        if (other == scene.tiles.end()) continue;
        if (scene.propagation.tiles == 1) {
            scene.warnings.add(tile.where,
                               fmt::format("tile '{}' is aimed at '{}', but 'tiles: 1' leaves out the paths "
                                           "over both; remove that limit",
                                           tile.name, other->name));
        }
        scene.propagation.tiles = scene.propagation.tiles.value_or(2);
        if (tile.recipe.tracks && sends_to(tile, *other)) {
            scene.warnings.add(tile.where,
                               fmt::format("tile '{}' follows the receivers, so it sends nothing on to '{}'; "
                                           "give 'track' to the second tile instead",
                                           tile.name, other->name));
        }
    }
    scene.propagation.tiles = scene.propagation.tiles.value_or(1);
}

Tile with_profile(Tile tile, const Value& own, const Value& other, ReadContext& context) {
    const ProfileType& type = type_of(other);
    Node merged{Node::Kind::mapping, other.where()};
    if (!other.is_mapping()) merged.entries.push_back({"type", other.where(), std::make_shared<Node>(other.node())});
    std::ranges::copy_if(other.node().entries, std::back_inserter(merged.entries),
                         [](const Node::Entry& entry) { return lower(entry.key) != "name"; });
    const bool has_angles = merged.find("incidence") != nullptr &&
                            (merged.find("reflection") != nullptr || merged.find("refraction") != nullptr);
    const bool has_points = merged.find("from") != nullptr && merged.find("to") != nullptr;
    const Keys steering{"incidence", "reflection", "refraction", "from", "to"};
    for (const std::string& key : type.keys) {
        const Node::Entry* kept = own.node().find(key);
        const bool replaced = ((has_angles || has_points) && std::ranges::count(steering, key) > 0) ||
                              (type.name != tile.profile_type && std::ranges::count(steering, key) == 0 &&
                               key != "focus" && key != "track") ||
                              (type.name == "table" && tile.profile_type != "table") ||
                              (merged.find("layout") != nullptr && key != "states" && key != "cell") ||
                              (merged.find("bits") != nullptr && (key == "states" || key == "cell")) ||
                              (merged.find("cell") != nullptr && (key == "bits" || key == "grid")) ||
                              (has_reflections(merged.find("states")) && (key == "cell" || key == "bits")) ||
                              (merged.find("reactance") != nullptr && key == "file") ||
                              (merged.find("file") != nullptr && (key == "reactance" || key == "resistance"));
        if (kept != nullptr && !replaced && merged.find(key) == nullptr) merged.entries.push_back(*kept);
    }
    if (const std::optional<Bracket> bracket = std::exchange(tile.bracket, std::nullopt)) {
        tile.position = bracket->position;
        tile.frame = bracket->frame;
    }
    const Vec2 size = tile.size();
    read_profile({merged, "profiles"}, [&](const ProfilePlan&) { return size; }, tile, context);
    return tile;
}

}  // namespace risray
