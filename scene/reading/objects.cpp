#include <fmt/core.h>

#include <algorithm>

#include "scene/description/limits.hpp"
#include "scene/description/outline.hpp"
#include "scene/reading/meshes/polygons.hpp"
#include "scene/reading/object_files.hpp"
#include "scene/reading/sections.hpp"
#include "scene/reading/text/strings.hpp"

namespace risray {
namespace {

template <class Point>
std::vector<Point> read_corners(const Value& list, Point (Value::*read)() const) {
    if (list.node().items.size() > limits::polygon_corners) {
        throw list.error(fmt::format("an outline is limited to {} corners", limits::polygon_corners));
    }
    std::vector<Point> corners;
    for (const Value& item : list.items()) corners.push_back((item.*read)());
    return corners;
}

// The heights of the bottom and the top.
std::pair<double, double> read_elevation(Fields& fields) {
    double base = 0;
    double height = 0;
    fields.optional("base", [&](const Value& v) { base = v.coordinate(); });
    fields.required("height", [&](const Value& v) { height = v.positive(Dimension::length, limits::coordinate); });
    return {base, base + height};
}

std::vector<Object> read_polygon(Fields& fields, ReadContext& context) {
    const Material material = read_object_material(fields, context);
    return {{"", material, polygon_triangles(read_corners(fields["polygon"], &Value::point3), true)}};
}

std::vector<Object> read_wall(Fields& fields, ReadContext& context) {
    const Material material = read_object_material(fields, context);
    const auto [bottom, top] = read_elevation(fields);
    return {{"", material, wall_triangles(read_corners(fields["wall"], &Value::point2), bottom, top)}};
}

std::vector<Object> read_building(Fields& fields, ReadContext& context) {
    const Material material = read_object_material(fields, context);
    const auto [bottom, top] = read_elevation(fields);
    return {{"", material, building_triangles({read_outline(fields["building"])}, bottom, top), bottom}};
}

struct ObjectKind {
    Keys keys;  // the first names the kind
    std::vector<Object> (*read)(Fields&, ReadContext&);
};

const ObjectKind& kind_of(const Value& entry) {
    static const std::vector<ObjectKind> kinds{
        {{"polygon", "name", "material", "thickness"}, read_polygon},
        {{"wall", "name", "material", "thickness", "height", "base"}, read_wall},
        {{"building", "name", "material", "thickness", "height", "base", "mask_inside"}, read_building},
        {{"mesh", "name", "material", "materials", "thickness", "scale", "up", "rotation", "position", "mask_inside",
          "solid"},
         read_mesh},
        {{"import", "material", "materials", "scale", "up", "rotation", "position", "mask_inside", "solid"},
         read_import},
        {{"plan", "layers", "material", "thickness", "height", "base", "thickest_wall", "scale", "rotation",
          "position"},
         read_plan},
        {{"footprints", "material", "thickness", "origin", "height", "level_height", "base", "mask_inside"},
         read_footprints},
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

}  // namespace

Ring read_outline(const Value& corners) {
    Ring ring = read_corners(corners, &Value::point2);
    try {
        require_simple(ring);
    } catch (const std::invalid_argument& error) {
        throw corners.error(error.what());
    }
    return ring;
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

}  // namespace risray
