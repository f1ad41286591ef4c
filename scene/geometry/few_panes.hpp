#pragma once

#include "scene/geometry/lanes.hpp"
#include "scene/geometry/ray_caster.hpp"

namespace risray {

/// The panes of a small scene side by side, so that a ray tries them all at once. That is quicker than any tree.
class FewPanes {
public:
    static constexpr std::size_t most = 64;

    explicit FewPanes(const World& world);

    /// As RayCaster::rough_hit.
    RayHit first_hit(const Float3& from, const Float3& direction, const IgnoredFacets& ignored) const;

private:
    std::size_t sides_ = 0;
    std::vector<FloatRow> rows_;  // for each 16 panes: their facets, their planes, and their sides
};

}  // namespace risray
