#pragma once

#include "scene/geometry/plate.hpp"
#include "scene/geometry/ray_caster.hpp"
#include "scene/geometry/wedges.hpp"

namespace risray {

/// Everything that finding paths needs to know about a scene.
struct Site {
    explicit Site(const Scene& scene);

    World world;
    RayCaster rays;
    Propagation limits;
    std::vector<Plate> plates;  ///< one for each tile
    std::vector<Wedge> wedges;  ///< none without diffraction
    BoxTree wedge_tree;
};

}  // namespace risray
