#include <algorithm>

#include "scene/reading/sections.hpp"
#include "scene/reading/text/strings.hpp"
#include "scene/reading/tiles.hpp"

namespace risray {
namespace {

std::string variant_name(const Value& profile) {
    if (!profile.is_mapping()) return lower(profile.name());
    if (const Node::Entry* name = profile.node().find("name")) return Value(*name->value, "name").name();
    if (const Node::Entry* type = profile.node().find("type")) return lower(Value(*type->value, "type").name());
    throw profile.error("'type' is missing");
}

Variant read_variant(const Value& profile, const std::vector<Value>& tiles, ReadContext& context) {
    Variant variant{variant_name(profile)};
    if (!profile.is_mapping() && variant.name == "none") return variant;
    if (tiles.empty()) throw profile.error("there is no tile to give this profile; add one under 'ris'");
    if (tiles.size() != context.scene.tiles.size()) throw AlreadyReported();
    for (std::size_t i = 0; i < tiles.size(); ++i) {
        const Value own(*tiles[i].node().find("profile")->value, "profile");
        variant.tiles.push_back(with_profile(context.scene.tiles[i], own, profile, context));
    }
    return variant;
}

}  // namespace

void read_study(const Value& mapping, const std::vector<Value>& tiles, ReadContext& context) {
    Fields fields(mapping, {"profiles", "threshold"}, context.errors);
    Study study;
    fields.optional("threshold",
                    [&](const Value& v) { study.threshold_dbm = v.number(Dimension::power, {-300, 200}); });
    fields.required("profiles", [&](const Value& list) {
        if (list.items().empty()) throw list.error("name at least one profile, or 'none'");
        context.each(list, [&](const Value& profile) {
            Variant variant = read_variant(profile, tiles, context);
            if (std::ranges::count(study.variants, variant.name, &Variant::name) > 0) {
                throw profile.error("'" + variant.name + "' is listed twice; give one of them another 'name'");
            }
            study.variants.push_back(std::move(variant));
        });
    });
    context.scene.study = std::move(study);
}

}  // namespace risray
