#include "scene/reading/profiles/profile_types.hpp"
#include "scene/reading/text/strings.hpp"

namespace risray {

Dielectric read_dielectric(const Value& entry, ReadContext& context) {
    Fields fields(entry, {"permittivity", "loss_tangent", "thickness"}, context.errors);
    Dielectric layer;
    fields.required("permittivity", [&](const Value& v) { layer.permittivity = v.number(Dimension::none, {1, 1000}); });
    fields.optional("loss_tangent", [&](const Value& v) { layer.loss_tangent = v.number(Dimension::none, {0, 100}); });
    fields.required("thickness", [&](const Value& v) {
        constexpr double thickest = 30;  // wavelengths
        layer.thickness = v.length_or_multiple({context.scene.wavelength()});
        if (layer.thickness > thickest * context.scene.wavelength())
            throw v.error("this is over 30 wavelengths; a bare number is in metres, so write '0.8 mm'");
    });
    fields.finish();
    return layer;
}

Stack read_stack(const Value& list, bool is_to_be_designed, ReadContext& context) {
    Stack stack;
    for (const Value& entry : list.items()) {
        if (stack.grounded) throw entry.error("nothing reaches a layer behind the ground; put 'ground' last");
        const bool has_cells = entry.node().find("reactance") != nullptr || entry.node().find("resistance") != nullptr;
        if (has_cells && is_to_be_designed) throw entry.error("risray finds the cells; write just 'sheet' here");
        if (has_cells) {
            Fields fields(entry, {"reactance", "resistance"}, context.errors);
            stack.layers.emplace_back(PatternedSheet{read_impedances(fields)});
        } else if (entry.is_mapping()) {
            stack.layers.emplace_back(read_dielectric(entry, context));
        } else if (entry.choice({"sheet", "ground"}) == "ground") {
            stack.grounded = true;
        } else {
            if (!is_to_be_designed)
                throw entry.error("give the sheet its 'reactance', or have 'type: passive' find it");
            stack.layers.emplace_back(PatternedSheet{});
        }
    }
    return stack;
}

ProfilePlan read_layers_profile(Fields& fields, const Tile& /*tile*/, ReadContext& context) {
    LayersProfile profile{.axis = read_axis(fields)};
    fields.optional("period",
                    [&](const Value& v) { profile.period = v.length_or_multiple({context.scene.wavelength()}); });
    fields.required("layers", [&](const Value& v) { profile.stack = read_stack(v, false, context); });
    fields.finish();
    profile.dispersion = read_dispersion(fields);
    return {profile.period, {}, {profile}};
}

}  // namespace risray
