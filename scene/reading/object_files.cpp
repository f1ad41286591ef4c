#include "scene/reading/object_files.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "scene/reading/meshes/mesh_file.hpp"
#include "scene/reading/meshes/mitsuba.hpp"
#include "scene/reading/sections.hpp"
#include "scene/reading/solid_objects.hpp"
#include "scene/reading/text/strings.hpp"

namespace risray {
namespace {

/// The key `materials`: from a file's own material names to the scene's.
class MaterialMap {
public:
    explicit MaterialMap(const Fields& fields) : given_(fields.find("materials")) {
        if (given_ && !given_->is_mapping())
            throw given_->error("expected the file's names with ours, as in {Facade: brick}");
    }

    std::optional<Value> find(const std::string& name) {
        if (name.empty()) return std::nullopt;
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

// Each kind of wall is an IfcWall, and so on.
std::string general_class(std::string name) {
    for (const std::string_view ending : {"StandardCase", "ElementedCase", "Flight"}) {
        if (name.ends_with(ending)) name.resize(name.size() - ending.size());
    }
    return name;
}

bool is_left_out(const std::optional<Value>& choice) {
    return choice && !choice->is_list() && !choice->is_mapping() && lower(choice->text()) == "none";
}

// By the part's own material, else its class, else the entry's. Nothing for a part that is left out.
std::optional<Material> material_of_part(const MeshPart& part, Fields& fields, MaterialMap& map, ReadContext& context) {
    const std::string& name = part.material;
    std::optional<Value> chosen = map.find(name);
    for (const std::string& kind : {part.ifc_class, general_class(part.ifc_class)}) {
        const std::optional<Value> by_class = kind.empty() ? std::nullopt : map.find(kind);
        if (!chosen) chosen = by_class;
    }
    if (!chosen) chosen = fields.find("material");
    if (is_left_out(chosen) && !context.materials.contains("none")) return std::nullopt;
    if (chosen) return find_material(chosen->text(), chosen->where(), context);
    const std::string plain = lower(plain_material_name(name));
    if (context.materials.contains(plain) || std::ranges::count(itu_material_names(), plain) > 0)
        return find_material(plain, fields["mesh"].where(), context);
    if (!part.ifc_class.empty()) {
        throw fields["mesh"].error(
            fmt::format("the file's {0} has no material; give 'material' for all of it, or materials: {{{0}: "
                        "concrete}}, or none to leave it out",
                        general_class(part.ifc_class)));
    }
    if (name.empty()) throw fields["mesh"].error("'material' is missing");
    throw fields["mesh"].error(fmt::format(
        "the file's material '{0}' is not known; give 'material' for all of it, or materials: {{{0}: concrete}}",
        name));
}

std::vector<Object> as_drawn(std::vector<Object> objects, std::optional<bool> is_solid, const Value& entry,
                             ReadContext& context, bool are_elements = false) {
    if (!is_solid) warn_about_thin_solids(objects, context.scene.frequency, entry.where(), context.scene.warnings);
    return is_solid.value_or(false) ? as_slabs(objects, are_elements, entry.where(), context.scene.warnings)
                                    : std::move(objects);
}

std::optional<bool> read_solid(const Fields& fields) {
    return fields.has("solid") ? std::optional(fields["solid"].boolean()) : std::nullopt;
}

double largest_face(const Object& object) {
    double largest = 0;
    for (const auto& [a, b, c] : object.triangles) largest = std::max(largest, length(cross(b - a, c - a)));
    return largest;
}

void shelter_what_it_encloses(Object& object) {
    object.indoors_above = std::numeric_limits<double>::lowest();
    object.indoors_needs_walls = true;
}

}  // namespace

Transform read_placing(Fields& fields, bool y_is_up, double scale) {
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

std::vector<Object> read_mesh(Fields& fields, ReadContext& context) {
    const std::filesystem::path path = context.path(fields["mesh"]);
    const std::string format = mesh_format(path);
    const Transform placement = read_placing(fields, format.starts_with("gl") || format == "dae" || format == "ifc");
    const std::optional<bool> is_solid = format == "ifc" ? read_solid(fields).value_or(true) : read_solid(fields);
    MaterialMap map(fields);
    std::vector<Object> objects;
    for (MeshPart& part : read_mesh_file(path, fields["mesh"].where(), context.scene.warnings, context.files)) {
        placement.apply(part.triangles);
        attempt(context.errors, [&] {
            const std::optional<Material> material = material_of_part(part, fields, map, context);
            if (!material) return;
            objects.push_back(
                {part.ifc_class.empty() ? printable(path.filename().string()) : general_class(part.ifc_class),
                 with_thickness(*material, fields, context, is_solid.value_or(false)), std::move(part.triangles)});
        });
    }
    map.report_unused(context.errors);
    objects = as_drawn(std::move(objects), is_solid, fields.value(), context, format == "ifc");
    for (Object& object : objects) {
        if (format == "ifc") shelter_what_it_encloses(object);
    }
    return objects;
}

std::vector<Object> read_import(Fields& fields, ReadContext& context) {
    const std::filesystem::path path = context.path(fields["import"]);
    const Transform placement = read_placing(fields, false);
    MaterialMap map(fields);
    const auto named = [&](const std::optional<Value>& name) {
        return name ? std::optional(find_material(name->text(), name->where(), context)) : std::nullopt;
    };
    const MaterialChoices choices{[&](const std::string& id) { return named(map.find(id)); },
                                  named(fields.find("material"))};
    std::vector<Object> objects =
        parse_mitsuba(context.text_file(path, fields["import"].where()), path, choices, context);
    // The file's order means nothing, so where two shapes share a plane the smaller counts: a floor on the ground.
    std::ranges::stable_sort(objects, std::greater(), largest_face);
    for (Object& object : objects) {
        placement.apply(object.triangles);
        shelter_what_it_encloses(object);
    }
    map.report_unused(context.errors);
    return as_drawn(std::move(objects), read_solid(fields), fields.value(), context);
}

}  // namespace risray
