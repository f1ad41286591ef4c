#pragma once

#include "scene/paths/route.hpp"
#include "scene/paths/site.hpp"

namespace risray {

/// The exact path from one source by way of one wedge, with at most one reflection before or after it.
class WedgeSolver {
public:
    WedgeSolver(const Site& site, const Vec3& source, const Sequence& sequence);

    /// False if there is no such path to `target`.
    bool solve(const Vec3& target, Route& route) const;

private:
    bool follow_side(const Vec3& end, const Vec3& image, Index mirror, const Vec3& bend, Route& route) const;

    const Site& site_;
    const Wedge* wedge_;
    Index before_ = no_index;  // the facets that it reflects from
    Index after_ = no_index;
    Vec3 source_;
    Vec3 image_;
    Vec3 local_image_;
    Vec3 clearance_;
    double source_angle_;
};

}  // namespace risray
