#pragma once

#include "scene/description/scene.hpp"
#include "scene/geometry/shapes.hpp"

namespace risray {

/// Joins triangles that share an edge and a plane into convex polygons, moved by `shift`. Slivers are dropped.
std::vector<Convex<Vec3>> merge_triangles(std::span<const Triangle> triangles, const Vec3& shift);

}  // namespace risray
