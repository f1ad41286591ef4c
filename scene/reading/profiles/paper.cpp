#include "scene/reading/profiles/profile_types.hpp"

namespace risray {

ProfilePlan read_paper_profile(ProfileDesign design, Fields& fields, const Tile& tile, ReadContext& context) {
    Recipe recipe = read_steering(fields, tile, context);
    int states = 0;
    fields.optional("bits",
                    [&](const Value& v) { recipe.cells = states = 1 << static_cast<unsigned>(v.integer(1, 3)); });
    fields.optional("cells", [&](const Value& v) { recipe.cells = v.integer(2, 128); });
    fields.finish();
    if (recipe.cells > 0 && recipe.tracks)
        throw fields["track"].error("a cut profile is too slow to solve for every receiver; use elements");
    const auto build = [design, states, dispersion = read_dispersion(fields)](const Aperture& aperture,
                                                                              const Recipe& wanted) {
        const Steering& steering = *wanted.steering;
        if (wanted.cells > 0)
            return stepped_tile(aperture, steering,
                                design(steering).cut(wanted.cells, states > 0 ? states : wanted.cells), dispersion);
        if (dispersion != Dispersion::none)
            throw std::invalid_argument("only cells can be dispersive; give 'cells' too");
        return steering.foci() ? lens_tile(aperture, design, steering) : paper_tile(aperture, design(steering));
    };
    return {context.scene.wavelength() / recipe.steering->order_step(), recipe, build};
}

}  // namespace risray
