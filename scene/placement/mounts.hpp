// Where a placement may put things.
#pragma once

#include "scene/paths/site.hpp"
#include "scene/placement/placement_results.hpp"
#include "scene/results/power_map.hpp"

namespace risray {

struct Mounts {
    std::vector<Plate> usable;  ///< in the World's frame; an access point that hangs free has no size
    std::vector<DroppedPosition> dropped;
};

/// On the allowed walls, or for access points without named walls, all over the map's cells that count.
/// Throws InputError if there are too many.
Mounts find_mounts(const Scene& scene, const Site& site, const PowerMap& map);

}  // namespace risray
