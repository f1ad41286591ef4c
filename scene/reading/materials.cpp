#include <fmt/core.h>

#include <algorithm>

#include "scene/description/soil.hpp"
#include "scene/reading/sections.hpp"
#include "scene/reading/text/strings.hpp"

namespace risray {
namespace {

Material built_in_material(const std::string& name, const Location& where, ReadContext& context) {
    if (context.scene.frequency == 0) throw AlreadyReported();
    try {
        if (const std::optional<ItuMaterial> found = itu_material(lower(name), context.scene.frequency)) {
            if (!found->doubt.empty() && context.doubted_materials.insert(found->material.name).second)
                context.scene.warnings.add(where, found->doubt);
            return found->material;
        }
    } catch (const std::domain_error& error) {
        throw InputError(where, error.what());
    }
    Keys known = itu_material_names();
    for (const auto& entry : context.materials) known.insert(known.begin(), entry.first);
    throw InputError(where, fmt::format("unknown material '{}'; define it under 'materials', or {}", printable(name),
                                        suggestion(name, known)));
}

Material read_soil(const Value& mapping, ReadContext& context) {
    Fields fields(mapping, {"moisture", "sand", "clay"}, context.errors);
    Soil soil;
    fields.required("moisture", [&](const Value& v) { soil.moisture = v.number(Dimension::share, {0.005, 0.6}); });
    fields.optional("sand", [&](const Value& v) { soil.sand = v.number(Dimension::share, {0, 1}); });
    fields.optional("clay", [&](const Value& v) { soil.clay = v.number(Dimension::share, {0, 1}); });
    fields.finish();
    if (soil.sand + soil.clay > 1) throw mapping.error("the sand and the clay make more than 100 %");
    if (context.scene.frequency == 0) throw AlreadyReported();
    const Complex permittivity = soil_permittivity(soil, context.scene.frequency);
    return {"",
            {permittivity.real()},
            {-permittivity.imag() * 2 * pi / (context.scene.wavelength() * free_space_impedance)}};
}

Material read_material(const Node::Entry& entry, ReadContext& context) {
    Fields fields({*entry.value, entry.key},
                  {"permittivity", "conductivity", "thickness", "scattering", "like", "soil"}, context.errors);
    Material material;
    fields.exclusive("like", "soil");
    if (fields.has("soil")) {
        material = read_soil(fields["soil"], context);
    } else if (fields.has("like")) {
        material = built_in_material(fields["like"].text(), fields["like"].where(), context);
    } else if (!fields.has("permittivity")) {
        fields.finish();
        if (std::ranges::count(itu_material_names(), lower(entry.key)) == 0) {
            throw fields.value().error("give 'permittivity' and 'conductivity', or 'like' with a built-in material");
        }
        material = built_in_material(entry.key, entry.where, context);
    }
    material.name = printable(entry.key);
    fields.optional("permittivity",
                    [&](const Value& v) { material.permittivity = {v.number(Dimension::none, {1, 1e6})}; });
    fields.optional("conductivity",
                    [&](const Value& v) { material.conductivity = {v.number(Dimension::conductivity, {0, 1e12})}; });
    fields.optional("thickness", [&](const Value& v) { material.thickness = v.positive(Dimension::length, 100); });
    fields.optional("scattering", [&](const Value& v) { material.scattering = v.number(Dimension::none, {0, 1}); });
    fields.finish();
    return material;
}

}  // namespace

void read_materials(const Value& mapping, ReadContext& context) {
    if (!mapping.is_mapping() && mapping.node().kind != Node::Kind::null) {
        throw mapping.error("expected names with their values, as in board: {permittivity: 2.7, conductivity: 0.2}");
    }
    for (const Node::Entry& entry : mapping.node().entries) {
        std::optional<Material> material;
        attempt(context.errors, [&] { material = read_material(entry, context); });
        context.materials[lower(entry.key)] = material;
    }
}

void read_adjustments(const Value& mapping, ReadContext& context) {
    if (!mapping.is_mapping()) throw mapping.error("expected materials with their changes, as in brick: {loss: 1.5}");
    if (!context.errors.empty()) throw AlreadyReported();
    for (const Node::Entry& entry : mapping.node().entries) {
        Fields fields({*entry.value, entry.key}, {"loss", "scattering", "thickness"}, context.errors);
        Adjustment& adjustment = context.scene.adjustments[lower(entry.key)];
        fields.optional("loss", [&](const Value& v) { adjustment.loss = v.positive(Dimension::none, 1e6); });
        fields.optional("scattering",
                        [&](const Value& v) { adjustment.scattering = v.number(Dimension::none, {0, 1}); });
        fields.optional("thickness",
                        [&](const Value& v) { adjustment.thickness = v.positive(Dimension::length, 100); });
        bool is_used = false;
        for (Object& object : context.scene.objects) {
            if (lower(object.material.name) != lower(entry.key)) continue;
            is_used = true;
            object.material.conductivity.factor *= adjustment.loss;
            if (adjustment.scattering) object.material.scattering = adjustment.scattering;
            if (object.kind == Object::Kind::building && !object.material.thickness)
                object.material.thickness = adjustment.thickness;
        }
        if (!is_used)
            context.scene.warnings.add(entry.where, fmt::format("nothing in the scene is of '{}', so this adjustment "
                                                                "does nothing; check the name",
                                                                printable(entry.key)));
    }
}

Material find_material(const std::string& name, const Location& where, ReadContext& context) {
    const auto own = context.materials.find(lower(name));
    if (own == context.materials.end()) return built_in_material(name, where, context);
    const std::optional<Material>& material = own->second;
    if (!material) throw AlreadyReported();
    return *material;
}

Material with_thickness(Material material, Fields& entry, ReadContext& context, bool is_solid) {
    entry.optional("thickness", [&](const Value& v) { material.thickness = v.positive(Dimension::length, 100); });
    const Keys usually_thin{"glass", "wood", "plasterboard", "plywood", "chipboard", "ceiling_board"};
    if (!material.thickness && !is_solid && std::ranges::count(usually_thin, lower(material.name)) > 0) {
        context.scene.warnings.add(
            entry.value().where(),
            fmt::format("'{}' has no thickness, so it is opaque; give one to let waves through", material.name));
    }
    return material;
}

Material read_object_material(Fields& entry, ReadContext& context) {
    Material material;
    entry.required("material", [&](const Value& v) { material = find_material(v.text(), v.where(), context); });
    return with_thickness(material, entry, context);
}

}  // namespace risray
