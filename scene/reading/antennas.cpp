#include "scene/reading/sections.hpp"

namespace risray {

Antenna read_antenna(const Value& mapping, const std::optional<Vec3>& /*position*/, ReadContext& context) {
    Fields fields(mapping, {"type", "polarization"}, context.errors);
    Antenna antenna;
    fields.optional("type", [&](const Value& v) { v.choice({"isotropic"}); });
    fields.optional("polarization", [&](const Value& v) {
        const std::string word = v.choice({"vertical", "horizontal", "both"});
        if (word == "horizontal") antenna.polarization = {0, 1};
        antenna.dual_polarized = word == "both";
    });
    fields.finish();
    return antenna;
}

}  // namespace risray
