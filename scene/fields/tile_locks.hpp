#pragma once

#include "scene/fields/field_solver.hpp"

namespace risray {

/// Stands for a tile among the reflections of a ray.
Step passage_over(const Face& in, const Face& out);

/// What the path over a tile along one pair of legs is locked to, whatever the tile's surface.
struct TileLocks {
    StepsKey own_ray;   ///< shared by the pairs that differ from it only by an edge
    StepsKey wall_ray;  ///< that the wall under the tile would reflect, or that would go straight through it
    double to_own = 1;
    double to_wall = 0;

    TileLocks(const Medium& medium, const Junction& junction);

    /// Shares out the arrival's amplitude.
    void apply(Arrival& arrival) const;
};

}  // namespace risray
