#include "scene/reading/object_files.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "scene/description/transform.hpp"
#include "scene/reading/meshes/geojson.hpp"
#include "scene/reading/meshes/mesh_file.hpp"
#include "scene/reading/meshes/mitsuba.hpp"
#include "scene/reading/sections.hpp"
#include "scene/reading/text/strings.hpp"

namespace risray {
namespace {

// Scaled, stood upright, turned and then moved.
Transform read_transform(Fields& fields, bool y_is_up) {
    double scale = 1;
    double turn = 0;
    Vec3 position;
    fields.optional("scale", [&](const Value& v) { scale = v.positive(Dimension::length, 1e6); });
    fields.optional("up", [&](const Value& v) { y_is_up = v.choice({"y", "z"}) == "y"; });
    fields.optional("rotation", [&](const Value& v) { turn = radians(v.number(Dimension::angle, {-360, 360})); });
    fields.optional("position", [&](const Value& v) { position = v.point3(); });
    return Transform::scaling({scale, scale, scale})
        .then(y_is_up ? Transform{{1, 0, 0}, {0, 0, 1}, {0, -1, 0}} : Transform{})
        .then(Transform::rotation({0, 0, 1}, turn))
        .then(Transform::translation(position));
}

/// The key `materials`: from a file's own material names to the scene's.
class MaterialMap {
public:
    explicit MaterialMap(const Fields& fields) : given_(fields.find("materials")) {
        if (given_ && !given_->is_mapping())
            throw given_->error("expected the file's names with ours, as in {Facade: brick}");
    }

    std::optional<Value> find(const std::string& name) {
        if (std::ranges::count(seen_, name) == 0) seen_.push_back(name);
        for (const std::string& key : {name, plain_material_name(name)}) {
            const Node::Entry* entry = given_ ? given_->node().find(key) : nullptr;
            if (entry == nullptr) continue;
            used_.push_back(entry);
            return Value(*entry->value, "materials");
        }
        return std::nullopt;
    }

    void report_unused(Messages& errors) const {
        if (!given_) return;
        for (const Node::Entry& entry : given_->node().entries) {
            if (std::ranges::count(used_, &entry) > 0) continue;
            errors.add(entry.where, fmt::format("the file has no material '{}'; {}", printable(entry.key),
                                                suggestion(entry.key, seen_)));
        }
    }

private:
    std::optional<Value> given_;
    Keys seen_;
    std::vector<const Node::Entry*> used_;
};

Material material_of_part(const std::string& name, Fields& fields, MaterialMap& map, ReadContext& context) {
    std::optional<Value> chosen = map.find(name);
    if (!chosen) chosen = fields.find("material");
    if (chosen) return with_thickness(find_material(chosen->text(), chosen->where(), context), fields, context);
    const std::string plain = lower(plain_material_name(name));
    if (!context.materials.contains(plain) && std::ranges::count(itu_material_names(), plain) == 0) {
        throw fields["mesh"].error(name.empty()
                                       ? "'material' is missing"
                                       : fmt::format("the file's material '{0}' is not known; give 'material' for all "
                                                     "of it, or materials: {{{0}: concrete}}",
                                                     name));
    }
    return with_thickness(find_material(plain, fields["mesh"].where(), context), fields, context);
}

double largest_face(const Object& object) {
    double largest = 0;
    for (const auto& [a, b, c] : object.triangles) largest = std::max(largest, length(cross(b - a, c - a)));
    return largest;
}

Vec2 read_origin(const Value& mapping, ReadContext& context) {
    Fields fields(mapping, {"longitude", "latitude"}, context.errors);
    return {fields["longitude"].number(Dimension::angle, {-180, 180}),
            fields["latitude"].number(Dimension::angle, {-90, 90})};
}

}  // namespace

std::vector<Object> read_mesh(Fields& fields, ReadContext& context) {
    const std::filesystem::path path = context.path(fields["mesh"]);
    const Transform placement = read_transform(fields, lower(path.extension().string()).starts_with(".gl"));
    MaterialMap map(fields);
    std::vector<Object> objects;
    for (MeshPart& part : read_mesh_file(path, fields["mesh"].where(), context.scene.warnings, context.files)) {
        placement.apply(part.triangles);
        attempt(context.errors, [&] {
            objects.push_back({printable(path.filename().string()),
                               material_of_part(part.material, fields, map, context), std::move(part.triangles)});
        });
    }
    map.report_unused(context.errors);
    return objects;
}

std::vector<Object> read_import(Fields& fields, ReadContext& context) {
    const std::filesystem::path path = context.path(fields["import"]);
    const Transform placement = read_transform(fields, false);
    MaterialMap map(fields);
    const MaterialLookup lookup = [&](const std::string& id, const std::optional<std::string>& type,
                                      const Location& where) {
        if (const std::optional<Value> chosen = map.find(id))
            return std::optional(find_material(chosen->text(), chosen->where(), context));
        return type ? std::optional(find_material(*type, where, context)) : std::nullopt;
    };
    std::vector<Object> objects =
        parse_mitsuba(context.text_file(path, fields["import"].where()), path, lookup, context);
    // The file's order means nothing, so where two shapes share a plane the smaller counts: a floor on the ground.
    std::ranges::stable_sort(objects, std::greater(), largest_face);
    for (Object& object : objects) {
        placement.apply(object.triangles);
        object.indoors_above = std::numeric_limits<double>::lowest();
    }
    map.report_unused(context.errors);
    return objects;
}

std::vector<Object> read_footprints(Fields& fields, ReadContext& context) {
    const Material material = read_object_material(fields, context);
    FootprintOptions options;
    fields.optional("origin", [&](const Value& v) { options.origin = read_origin(v, context); });
    fields.optional("height", [&](const Value& v) { options.default_height = v.positive(Dimension::length, 2000); });
    fields.optional("level_height", [&](const Value& v) { options.level_height = v.positive(Dimension::length, 100); });
    fields.optional("base", [&](const Value& v) { options.base = v.coordinate(); });
    const std::filesystem::path path = context.path(fields["footprints"]);
    std::vector<Object> objects = parse_geojson(context.text_file(path, fields["footprints"].where()),
                                                Location::in(path.string()), options, context.scene.warnings);
    for (Object& object : objects) object.material = material;
    return objects;
}

}  // namespace risray
