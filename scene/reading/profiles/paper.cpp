#include "scene/reading/profiles/profile_types.hpp"

namespace risray {

ProfilePlan read_paper_profile(ProfileDesign design, Fields& fields, const Tile& tile, ReadContext& context) {
    Recipe recipe = read_steering(fields, tile, context);
    int states = 0;
    fields.optional("bits",
                    [&](const Value& v) { recipe.cells = states = 1 << static_cast<unsigned>(v.integer(1, 3)); });
    fields.optional("cells", [&](const Value& v) { recipe.cells = v.integer(2, 128); });
    fields.finish();
    const PaperProfile profile{design, states, read_dispersion(fields)};
    return {context.scene.wavelength() / recipe.steering->order_step(), recipe, {profile}};
}

}  // namespace risray
