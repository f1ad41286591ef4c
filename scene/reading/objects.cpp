#include <fmt/core.h>

#include <algorithm>

#include "scene/description/limits.hpp"
#include "scene/reading/meshes/mesh_file.hpp"
#include "scene/reading/meshes/mitsuba.hpp"
#include "scene/reading/meshes/polygons.hpp"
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

Material read_material(Fields& fields, ReadContext& context) {
    Material material;
    fields.required("material", [&](const Value& v) { material = find_material(v.text(), v.where(), context); });
    fields.optional("thickness", [&](const Value& v) { material.thickness = v.positive(Dimension::length, 100); });
    const Keys usually_thin{"glass", "wood", "plasterboard", "plywood", "chipboard", "ceiling_board"};
    if (!material.thickness && std::ranges::count(usually_thin, lower(material.name)) > 0) {
        context.scene.warnings.add(
            fields["material"].where(),
            fmt::format("'{}' has no thickness, so it is opaque; give one to let waves through", material.name));
    }
    return material;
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
    const Material material = read_material(fields, context);
    return {{"", material, polygon_triangles(read_corners(fields["polygon"], &Value::point3), true)}};
}

std::vector<Object> read_wall(Fields& fields, ReadContext& context) {
    const Material material = read_material(fields, context);
    const auto [bottom, top] = read_elevation(fields);
    return {{"", material, wall_triangles(read_corners(fields["wall"], &Value::point2), bottom, top)}};
}

std::vector<Object> read_building(Fields& fields, ReadContext& context) {
    const Material material = read_material(fields, context);
    const auto [bottom, top] = read_elevation(fields);
    const Ring footprint = read_corners(fields["building"], &Value::point2);
    require_simple(footprint);
    return {{"", material, building_triangles({footprint}, bottom, top)}};
}

std::vector<Object> read_mesh(Fields& fields, ReadContext& context) {
    const Material material = read_material(fields, context);
    const std::filesystem::path path = context.path(fields["mesh"]);
    std::vector<Object> objects;
    for (MeshPart& part : read_mesh_file(path, fields["mesh"].where())) {
        objects.push_back({printable(path.filename().string()), material, std::move(part.triangles)});
    }
    return objects;
}

std::vector<Object> read_import(Fields& fields, ReadContext& context) {
    const std::filesystem::path path = context.path(fields["import"]);
    const auto lookup = [&](const std::string& name, const Location& where) {
        return find_material(name, where, context);
    };
    return parse_mitsuba(context.text_file(path, fields["import"].where()), path, lookup, context);
}

struct ObjectKind {
    Keys keys;  // the first names the kind
    std::vector<Object> (*read)(Fields&, ReadContext&);
};

const ObjectKind& kind_of(const Value& entry) {
    static const std::vector<ObjectKind> kinds{
        {{"polygon", "name", "material", "thickness"}, read_polygon},
        {{"wall", "name", "material", "thickness", "height", "base"}, read_wall},
        {{"building", "name", "material", "thickness", "height", "base"}, read_building},
        {{"mesh", "name", "material", "thickness"}, read_mesh},
        {{"import"}, read_import},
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
        if (fields.has("name")) object.name = fields["name"].name();
        if (object.name.empty()) object.name = fmt::format("{} on line {}", kind.keys[0], entry.where().line);
    }
    add_objects(std::move(objects), entry, context);
    if (context.triangles > limits::triangles) {
        throw entry.error(fmt::format("the scene is over the limit of {} triangles", limits::triangles));
    }
}

}  // namespace risray
