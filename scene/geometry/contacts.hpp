#pragma once

#include "scene/geometry/world.hpp"

namespace risray {

/// A pane's side.
struct Rim {
    Vec3 start;
    Frame frame;  ///< z runs along it, and x into the pane
    double length = 0;

    static Rim of(const Pane& pane, std::size_t side);

    Vec3 at(double along) const { return start + along * frame.z; }
    Box box() const { return Box::around(std::array{start, at(length)}); }
};

/// The stretch of a rim that runs along a pane within `gap` of it; m from the rim's start.
Span stretch_along(const Rim& rim, const Pane& pane, double gap);

}  // namespace risray
