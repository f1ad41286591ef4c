#include "scene/reading/profiles/profile_types.hpp"

#include <algorithm>

namespace risray {
namespace {

ProfilePlan read_metal_profile(Fields& /*fields*/, const Tile& /*tile*/, ReadContext& /*context*/) {
    return {std::nullopt, metal_tile};
}

template <RationalProfile (*design)(const Steering&)>
ProfilePlan read_paper_profile(Fields& fields, const Tile& tile, ReadContext& context) {
    const Steering steering = read_steering(fields, tile, context);
    return {context.scene.wavelength() / steering.order_step(),
            [steering](const Aperture& aperture) { return paper_tile(aperture, design(steering)); }};
}

const std::vector<ProfileType>& profile_types() {
    static const Keys steering{"incidence", "reflection", "from", "to"};
    static const std::vector<ProfileType> table{
        {"metal", {}, read_metal_profile},
        {"cotangent", steering, read_paper_profile<cotangent_profile>},
        {"geometric", steering, read_paper_profile<geometric_profile>},
        {"optimal", steering, read_paper_profile<optimal_profile>},
        {"cells", {"period", "reactance", "resistance"}, read_cells_profile},
    };
    return table;
}

}  // namespace

Keys profile_type_names() {
    Keys names;
    for (const ProfileType& type : profile_types()) names.push_back(type.name);
    return names;
}

const ProfileType& find_profile_type(const Value& type) {
    return *std::ranges::find(profile_types(), type.choice(profile_type_names()), &ProfileType::name);
}

}  // namespace risray
