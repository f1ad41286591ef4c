#include <fmt/core.h>

#include <algorithm>

#include "scene/description/limits.hpp"
#include "scene/description/outline.hpp"
#include "scene/reading/land/entries.hpp"
#include "scene/reading/land/footing.hpp"
#include "scene/reading/land/places.hpp"
#include "scene/reading/meshes/polygons.hpp"
#include "scene/reading/object_files.hpp"
#include "scene/reading/sections.hpp"
#include "scene/reading/text/strings.hpp"

namespace risray {
namespace {

template <class Point>
std::vector<Point> read_corners(const Value& list, Point (*read)(const Value&, ReadContext&), ReadContext& context) {
    if (list.node().items.size() > limits::polygon_corners) {
        throw list.error(fmt::format("an outline is limited to {} corners", limits::polygon_corners));
    }
    std::vector<Point> corners;
    for (const Value& item : list.items()) corners.push_back(read(item, context));
    return corners;
}

Vec3 read_corner(const Value& value, ReadContext& /*context*/) { return value.point3(); }

// The heights of the bottom and the top of what stands along a line.
Span read_elevation(Fields& fields, const std::vector<Vec2>& line, ReadContext& context) {
    double height = 0;
    fields.required("height", [&](const Value& v) { height = v.positive(Dimension::length, limits::coordinate); });
    const Footing footing = read_footing(fields, context);
    const std::optional<Span> ground = footing.along(line);
    if (!ground)
        throw std::invalid_argument("this reaches beyond the ground's edge; widen the ground, or give a 'base'");
    return footing.elevation(*ground, 0, height);
}

std::vector<Object> read_polygon(Fields& fields, ReadContext& context) {
    const Material material = read_object_material(fields, context);
    return {{"", material, polygon_triangles(read_corners(fields["polygon"], read_corner, context), true)}};
}

std::vector<Object> read_wall(Fields& fields, ReadContext& context) {
    const Material material = read_object_material(fields, context);
    const std::vector<Vec2> line = read_corners(fields["wall"], read_plan_point, context);
    const auto [bottom, top] = read_elevation(fields, line, context);
    return {{"", material, wall_triangles(line, bottom, top)}};
}

std::vector<Object> read_building(Fields& fields, ReadContext& context) {
    const Material material = read_object_material(fields, context);
    const Ring outline = read_outline(fields["building"], context);
    Ring closed = outline;
    closed.push_back(outline[0]);
    const auto [bottom, top] = read_elevation(fields, closed, context);
    return {{"", material, building_triangles({outline}, bottom, top), bottom, false, Object::Kind::building}};
}

struct ObjectKind {
    Keys keys;  // the first names the kind
    std::vector<Object> (*read)(Fields&, ReadContext&);
};

const ObjectKind& kind_of(const Value& entry) {
    static const std::vector<ObjectKind> kinds{
        {{"polygon", "name", "material", "thickness"}, read_polygon},
        {{"wall", "name", "material", "thickness", "height", "base", "above_ground"}, read_wall},
        {{"building", "name", "material", "thickness", "height", "base", "above_ground", "mask_inside"}, read_building},
        {{"mesh", "name", "material", "materials", "thickness", "scale", "up", "rotation", "position", "mask_inside",
          "solid"},
         read_mesh},
        {{"import", "material", "materials", "scale", "up", "rotation", "position", "mask_inside", "solid"},
         read_import},
        {{"plan", "layers", "material", "thickness", "height", "base", "thickest_wall", "scale", "rotation",
          "position"},
         read_plan},
        {{"footprints", "material", "thickness", "origin", "height", "level_height", "base", "above_ground",
          "mask_inside", "height_property", "min_height_property", "height_unit", "all_buildings", "trees",
          "tree_height", "layer", "crs", "area"},
         read_footprints},
        {{"terrain", "name", "material", "crs", "area", "tolerance", "height_unit"}, read_terrain},
        {{"vegetation", "name", "height", "base", "above_ground", "origin", "layer", "crs", "area"}, read_vegetation},
    };
    Keys names;
    for (const ObjectKind& kind : kinds) {
        if (entry.node().find(kind.keys[0]) != nullptr) return kind;
        names.push_back(kind.keys[0]);
    }
    const std::string first = entry.node().entries.empty() ? "" : entry.node().entries[0].key;
    throw entry.error(fmt::format("'{}' is not a kind of geometry; {}", printable(first), suggestion(first, names)));
}

void add_objects(std::vector<Object> objects, const Value& entry, ReadContext& context) {
    for (Object& object : objects) {
        for (const Triangle& triangle : object.triangles) {
            if (!std::ranges::all_of(triangle, [](const Vec3& p) { return length(p) < 2 * limits::coordinate; })) {
                throw entry.error(
                    fmt::format("'{}' reaches beyond the limit of {:g} m", object.name, limits::coordinate));
            }
        }
        context.triangles += object.triangles.size();
        context.scene.objects.push_back(std::move(object));
    }
}

void read_object(const Value& entry, ReadContext& context) {
    if (context.triangles > limits::triangles) throw AlreadyReported();
    const ObjectKind& kind = kind_of(entry);
    Fields fields(entry, kind.keys, context.errors);
    std::vector<Object> objects;
    try {
        objects = kind.read(fields, context);
    } catch (const std::invalid_argument& error) {
        throw fields[kind.keys[0]].error(error.what());
    }
    fields.finish();
    for (Object& object : objects) {
        if (fields.has("mask_inside")) {
            const double floor = object.indoors_above.value_or(std::numeric_limits<double>::lowest());
            object.indoors_above = fields["mask_inside"].boolean() ? std::optional(floor) : std::nullopt;
            object.indoors_needs_walls = false;
        }
        if (fields.has("name")) object.name = fields["name"].name();
        if (object.name.empty()) object.name = fmt::format("{} on line {}", kind.keys[0], entry.where().line);
    }
    add_objects(std::move(objects), entry, context);
    if (context.triangles > limits::triangles) {
        throw entry.error(limits::too_many_triangles());
    }
}

}  // namespace

Ring read_outline(const Value& corners, ReadContext& context) {
    Ring ring = read_corners(corners, read_plan_point, context);
    try {
        require_simple(ring);
    } catch (const std::invalid_argument& error) {
        throw corners.error(error.what());
    }
    return ring;
}

// What stands on the ground is read last, and then takes its place in the file's order.
void read_geometry(const Value& list, ReadContext& context) {
    std::vector<Object>& objects = context.scene.objects;
    const std::vector<Value> entries = list.items();
    context.has_terrain =
        std::ranges::any_of(entries, [](const Value& v) { return v.node().find("terrain") != nullptr; });
    std::vector<std::pair<std::size_t, std::size_t>> ranges(entries.size());
    for (const bool stands : {false, true}) {
        for (std::size_t i = 0; i < entries.size(); ++i) {
            if (stands_on_the_ground(entries[i].node(), context) != stands) continue;
            ranges[i].first = objects.size();
            attempt(context.errors, [&] { read_object(entries[i], context); });
            ranges[i].second = objects.size();
        }
    }
    std::vector<Object> ordered;
    for (const auto& [first, end] : ranges)
        std::ranges::move(std::span(objects).subspan(first, end - first), std::back_inserter(ordered));
    objects = std::move(ordered);
}

}  // namespace risray
