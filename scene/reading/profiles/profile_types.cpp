#include "scene/reading/profiles/profile_types.hpp"

#include <algorithm>

namespace risray {
namespace {

ProfilePlan read_metal_profile(Fields& /*fields*/, const Tile& /*tile*/, ReadContext& /*context*/) {
    return {std::nullopt, {}, {MetalProfile{}}};
}

template <ProfileDesign design>
ProfilePlan read_paper(Fields& fields, const Tile& tile, ReadContext& context) {
    return read_paper_profile(design, fields, tile, context);
}

Keys steering_and(Keys others) {
    others.insert(others.begin(), {"incidence", "reflection", "from", "to"});
    return others;
}

const std::vector<ProfileType>& profile_types() {
    static const Keys paper = steering_and({"focus", "track", "cells", "bits", "dispersive"});
    static const std::vector<ProfileType> table{
        {"metal", {}, read_metal_profile},
        {"plate", steering_and({}), read_plate_profile},
        {"cotangent", paper, read_paper<cotangent_profile>},
        {"geometric", paper, read_paper<geometric_profile>},
        {"optimal", paper, read_paper<optimal_profile>},
        {"cells", {"period", "axis", "reactance", "resistance", "dispersive"}, read_cells_profile},
        {"impedance", {"period", "axis", "reactance", "resistance", "file", "dispersive"}, read_impedance_profile},
        {"layers", {"period", "axis", "layers", "dispersive"}, read_layers_profile},
        {"passive",
         steering_and({"cells",
                       "resistance",
                       "bounds",
                       "bits",
                       "reactances",
                       "polarization",
                       "band",
                       "angles",
                       "split",
                       "cap",
                       "dispersive",
                       "tolerance",
                       "seed",
                       "focus",
                       "track",
                       "layers",
                       "refraction",
                       "transmitted_split",
                       "transmitted_cap",
                       "smallest_gap"}),
         read_passive_profile},
        {"elements",
         steering_and({"focus", "track", "states", "bits", "layout", "grid", "reference_impedance", "codebook", "cell",
                       "control"}),
         read_elements_profile},
        {"table", {"file", "incidence", "azimuth", "polarization"}, read_table_profile},
        {"external", steering_and({"focus", "track", "model", "kind", "parameters"}), read_external_profile},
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
