#pragma once

#include "scene/fields/incoming_waves.hpp"

namespace risray {

/// What the path over a tile along one pair of legs is locked to, whatever the tile's surface.
struct TileLocks {
    StepsKey own_ray;   ///< shared by the pairs that differ from it only by an edge
    StepsKey wall_ray;  ///< that the wall under the tile would reflect
    double to_own = 1;
    double to_wall = 0;

    /// `outgoing_lock` is what lock_to_reflections gives for that leg.
    TileLocks(const Medium& medium, Index tile, const IncomingWaves::Source& source, const TileLeg& outgoing,
              double outgoing_lock);

    /// Shares out the arrival's amplitude.
    void apply(Arrival& arrival) const;
};

}  // namespace risray
