#pragma once

#include "scene/geometry/plate.hpp"
#include "scene/geometry/ray_caster.hpp"

namespace risray {

/// Everything that finding paths needs to know about a scene.
struct Site {
    explicit Site(const Scene& scene) : world(scene), rays(world), limits(scene.propagation) {
        for (const Tile& tile : scene.tiles)
            plates.push_back({tile.position - world.origin(), tile.frame, tile.size()});
    }

    World world;
    RayCaster rays;
    std::vector<Plate> plates;  ///< one for each tile
    Propagation limits;
};

}  // namespace risray
