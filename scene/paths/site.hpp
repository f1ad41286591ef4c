#pragma once

#include "scene/geometry/plate.hpp"
#include "scene/geometry/ray_caster.hpp"
#include "scene/geometry/wedges.hpp"

namespace risray {

/// Everything that finding paths needs to know about a scene.
class Site {
    struct Walls;
    std::shared_ptr<const Walls> walls_;

public:
    explicit Site(const Scene& scene);
    /// The same walls with other tiles and limits.
    Site(const Site& site, std::vector<Plate> other_plates, const Propagation& other_limits);

    const World& world;
    const RayCaster& rays;
    const std::vector<Wedge>& wedges;  ///< none without diffraction
    const BoxTree& wedge_tree;
    Propagation limits;
    std::vector<Plate> plates;  ///< one for each tile
};

}  // namespace risray
