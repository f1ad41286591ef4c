#include "scene/fields/tile_locks.hpp"

#include "scene/fields/locking.hpp"

namespace risray {

TileLocks::TileLocks(const Medium& medium, Index tile, const IncomingWaves::Source& source, const TileLeg& outgoing,
                     double outgoing_lock)
    : to_own(source.lock * outgoing_lock) {
    const Plate& plate = medium.site().plates[tile];
    const auto ray_by_way_of = [&](Step middle) {
        StepsKey key;
        const auto add = [&](Step turn) { key = turn.reflects() ? key.then(turn) : key; };
        std::for_each(source.leg->turns.rbegin(), source.leg->turns.rend(), add);
        key = key.then(middle);
        std::ranges::for_each(outgoing.turns, add);
        return key;
    };
    own_ray = ray_by_way_of(Step::reflection(no_index - tile));  // a number that no facet has
    if (plate.wall == no_index) return;
    const Vec3 mirrored{outgoing.image.x, outgoing.image.y, -outgoing.image.z};
    to_wall = lock_at(medium.wavenumber() * detour_over(plate.size, source.leg->image, mirrored));
    if (to_wall > 0) wall_ray = ray_by_way_of(Step::reflection(medium.site().world.panes()[plate.wall].facet));
}

void TileLocks::apply(Arrival& arrival) const {
    arrival.unlocked_power = (1 - square(to_own)) * power(arrival.amplitude);
    if (to_own * to_wall > 0) arrival.locked.push_back({wall_ray, to_own * to_wall * arrival.amplitude});
    if (to_own > 0 && to_wall < 1) arrival.locked.push_back({own_ray, to_own * unlocked(to_wall) * arrival.amplitude});
}

}  // namespace risray
