// Outlines into triangles. Each function throws std::invalid_argument for a shape that makes no sense.
#pragma once

#include "scene/description/scene.hpp"

namespace risray {

/// What an odd number of `rings` enclose, so that inner rings are holes.
std::vector<std::array<Vec2, 3>> triangulate(const std::vector<Ring>& rings);

/// A flat polygon in space, convex or not. A `strict` one must be flat to a millimetre and must not cross itself.
std::vector<Triangle> polygon_triangles(std::vector<Vec3> corners, bool strict);

/// Upright walls along an open line.
std::vector<Triangle> wall_triangles(const std::vector<Vec2>& line, double bottom, double top);

/// Walls along every ring, and a flat roof.
std::vector<Triangle> building_triangles(const std::vector<Ring>& rings, double bottom, double top);

}  // namespace risray
