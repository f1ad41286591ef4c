#include "scene/description/tile.hpp"

#include "plugin/models/lens_tile.hpp"
#include "scene/description/profile.hpp"

namespace risray {
namespace {

// From the tile's centre to its farthest corner.
double reach_along(const Tile& tile, const Vec3& direction) {
    const Vec3 local = tile.frame.to_local(direction);
    return (std::abs(local.x) * tile.size().x + std::abs(local.y) * tile.size().y) / 2;
}

}  // namespace

std::shared_ptr<const Surface> Tile::rebuilt(const Recipe& other) const {
    return build_surface(*profile, {size(), frequency}, other);
}

std::shared_ptr<const Surface> Tile::at_frequency(double other) const {
    try {
        return surface->at_frequency(other);
    } catch (const std::invalid_argument& error) {
        throw InputError(where, "tile '" + name + "': " + error.what());
    }
}

Tile Tile::steered_to(const Vec3& target, bool in_haste) const {
    constexpr double min_step = 0.01;  // so near a mirror's angle, a longer period only adds orders
    constexpr double remote = 1e4;     // times the distance
    const Vec3 source = to_local(recipe.from.value());
    const Faces faces = transmits() ? Faces::both : Faces::front;
    Steering steering = recipe.steering->foci() ? Steering::focusing(source, target, faces)
                                                : Steering::towards(source, target, min_step, faces);
    // A lens with remote foci makes the same beam, and takes any period.
    if (recipe.tracks && recipe.cells > 0 && !steering.foci() && steering.order_step() < least_step_of_cells)
        steering = Steering::focusing(remote * source, remote * target, faces);
    Tile steered = *this;
    steered.recipe.is_hasty = in_haste;
    steered.recipe.steering = panel.empty() ? steering : steering.delayed(-length(source) - length(target));
    steered.surface = rebuilt(steered.recipe);
    return steered;
}

// Turning pushes the plate out, which changes the angles a little, so the two are repeated until they agree.
Tile Tile::turned_between(const Vec3& from, const Vec3& to) const {
    constexpr double clearance = 0.01;  // m
    constexpr int rounds = 30;
    const auto& [base, flat, wall_distance] = bracket.value();
    Tile plate = *this;
    plate.position = base;
    for (int round = 0; round < rounds; ++round) {
        const Vec3 halfway = unit(from - plate.position) + unit(to - plate.position);
        if (!(length(across(halfway, flat.x)) > 1e-3))
            throw std::invalid_argument("no plate here can mirror 'from' into 'to'; move it out of their line");
        const Vec3 normal = unit(halfway);
        const Vec3 up = unit(across(flat.x, normal));
        plate.frame = {up, cross(normal, up), normal};
        if (wall_distance)
            plate.position = base + std::max(0.0, reach_along(plate, flat.z) + clearance - *wall_distance) * flat.z;
    }
    return plate;
}

std::optional<double> Tile::sticks_out() const {
    if (!bracket || !bracket->wall_distance) return std::nullopt;
    const Vec3& outwards = bracket->frame.z;
    return *bracket->wall_distance + dot(position - bracket->position, outwards) + reach_along(*this, outwards);
}

}  // namespace risray
