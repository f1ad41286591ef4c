#pragma once

#include "scene/description/scene.hpp"

namespace risray {

/// Triangles that hang together by their corners.
struct Body {
    std::vector<Triangle> triangles;
    bool is_closed = false;
    double area = 0;
    double volume = 0;  ///< right only if it is closed, and its faces are wound alike

    /// That of a plate with this area and volume.
    double mean_thickness() const { return 2 * volume / area; }
    /// Shaped like a wall, a floor or a door.
    bool is_a_thin_solid() const;
};

/// A face that is there twice, as for its front and its back, is kept once.
std::vector<Body> bodies_of(const std::vector<Triangle>& triangles);

/// For triangles that are known to be of one solid: its open parts join the body that they lie in, or each other.
std::vector<Body> with_open_parts_joined(std::vector<Body> bodies);

}  // namespace risray
