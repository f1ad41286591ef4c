// Where a leg goes through a tile or close by it, so that the tile casts a shadow on it.
#pragma once

#include "scene/paths/leg.hpp"
#include "scene/paths/site.hpp"

namespace risray {

/// A leg unfolded into a straight line across a plate's plane. Its ends are in the plate's frame.
struct PlatePass {
    /// A plate that the leg misses by more than this much phase takes under 3 % of its field, and is ignored; rad.
    static constexpr double max_detour = 200;

    Index plate;
    Vec3 source, target;
    double travelled;           ///< to the plane; m
    double detour;              ///< by way of the plate's nearest point; 0 through the plate; m
    double reach = max_detour;  ///< the phase at which the shadow has faded out; rad
};

using PlatePasses = SmallVector<PlatePass, 2>;

/// How much longer than the straight line the shortest way from `source` to `target` over a plate of `size` is; m.
double detour_over(Vec2 size, const Vec3& source, const Vec3& target);

/// In order along the leg. A reflection from the wall under a plate passes it too.
/// `own` is the plate that the leg ends on, if any.
PlatePasses plates_passed(const Site& site, const Leg& leg, Index own = no_index, double reach = PlatePass::max_detour);

}  // namespace risray
