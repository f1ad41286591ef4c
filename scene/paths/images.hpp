#pragma once

#include "scene/paths/route.hpp"
#include "scene/paths/site.hpp"

namespace risray {

/// The exact path from one source by way of one sequence, by the method of images.
class ImageSolver {
public:
    ImageSolver(const Site& site, const Vec3& source, const Sequence& sequence);

    /// False if there is no such path to `target`.
    bool solve(const Vec3& target, Route& route) const;

private:
    const Site& site_;
    const Sequence& sequence_;
    SmallVector<Vec3, 5> images_;  // the source first
};

/// Adds a segment's transmissions to `route`. False if it is blocked, or if they are too many.
bool follow_segment(const Site& site, const Segment& segment, bool ends_on_a_wall, Route& route);

}  // namespace risray
