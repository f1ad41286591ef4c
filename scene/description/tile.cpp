#include "scene/description/tile.hpp"

namespace risray {

std::shared_ptr<const Surface> Tile::at_frequency(double frequency) const {
    try {
        return surface->at_frequency(frequency);
    } catch (const std::invalid_argument& error) {
        throw InputError(where, "tile '" + name + "': " + error.what());
    }
}

Tile Tile::steered_to(const Vec3& target) const {
    constexpr double min_step = 0.01;  // so near a mirror's angle, a longer period only adds orders
    const Vec3 source = to_local(recipe.from.value());
    const Steering steering =
        recipe.steering->foci() ? Steering::focusing(source, target) : Steering::towards(source, target, min_step);
    Tile steered = *this;
    steered.recipe.steering = panel.empty() ? steering : steering.delayed(-length(source) - length(target));
    steered.surface = rebuild(size(), steered.recipe);
    return steered;
}

}  // namespace risray
