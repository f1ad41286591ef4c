#include "scene/fields/tile_locks.hpp"

#include "scene/fields/locking.hpp"

namespace risray {

// Numbers that no facet has.
Step passage_over(const Face& in, const Face& out) {
    return Step::reflection(no_index - 4 * in.tile - (in.is_back ? 2 : 0) - (out.is_back ? 1 : 0));
}

TileLocks::TileLocks(const Medium& medium, const Junction& junction)
    : to_own(junction.source.lock * junction.outgoing_lock) {
    const Face& in = medium.site().faces[junction.illumination.incoming.face()];
    const Face& out = medium.site().faces[junction.face];
    const TileLeg& incoming = *junction.source.leg;
    const auto off = [&](Index facet) {
        const std::vector<Index>& surfaces = medium.site().surfaces;
        return Step::reflection(facet < surfaces.size() ? surfaces[facet] : facet);  // or else it is a passage
    };
    const auto ray_by_way_of = [&](std::optional<Step> middle) {
        StepsKey key;
        const auto add = [&](Step turn) { key = turn.reflects() ? key.then(off(turn.place)) : key; };
        std::for_each(incoming.turns.rbegin(), incoming.turns.rend(), add);
        if (middle) key = key.then(*middle);
        std::ranges::for_each(junction.outgoing.turns, add);
        return key;
    };
    own_ray = ray_by_way_of(passage_over(in, out));
    const bool goes_through = in.is_back != out.is_back;
    if (in.plate.wall == no_index && !goes_through) return;
    to_wall =
        lock_at(medium.wavenumber() * detour_over(in.plate.size, incoming.image, flipped(junction.outgoing.image)));
    if (to_wall == 0) return;
    wall_ray = goes_through ? ray_by_way_of({}) : ray_by_way_of(off(medium.site().world.panes()[in.plate.wall].facet));
}

void TileLocks::apply(Arrival& arrival) const {
    arrival.unlocked_power = (1 - square(to_own)) * power(arrival.amplitude);
    if (to_own * to_wall > 0) arrival.locked.push_back({wall_ray, to_own * to_wall * arrival.amplitude});
    if (to_own > 0 && to_wall < 1) arrival.locked.push_back({own_ray, to_own * unlocked(to_wall) * arrival.amplitude});
}

}  // namespace risray
