#include "scene/fields/tracking.hpp"

namespace risray {

Tracking::Tracking(const FieldSolver& fields, Index tile, bool lights_all)
    : fields_(fields), tile_(tile), lights_all_(lights_all) {
    const auto tracks = [&](const Variant& variant) {
        return !variant.tiles.empty() && variant.tiles[tile].recipe.tracks;
    };
    if (std::ranges::none_of(fields.variants(), tracks)) return;
    unaimed_ = every_slot;
    aims_.resize(Targets::max_batch_size);
}

void Tracking::meet(const Junction& at) {
    if (!has_bit(unaimed_, at.slot)) return;
    unaimed_ &= ~(BatchMask{1} << at.slot);
    aims_[at.slot] = {at.path_key.last_leg, at.observers[0].origin};
}

bool Tracking::is_aimed_along(const Junction& at) const {
    constexpr double strong_share = 0.2;
    return at.path_key.last_leg == aims_[at.slot].leg && at.source.share >= strong_share;
}

const Lighting& Tracking::lighting(Index variant, const Junction& at) {
    Steered& own = steered_[{variant, at.slot}];
    if (!own.surface)
        own.surface = fields_.tuned(fields_.variants()[variant].tiles[tile_].steered_to(aims_[at.slot].target, true));
    Lighting& lighting = own.lighting[&at.illumination];
    if (lights_all_ && lighting.empty()) lighting = at.illumination.incoming.light(*own.surface);
    at.illumination.incoming.light(*own.surface, at.source, lighting);
    return lighting;
}

}  // namespace risray
