// Walls that were drawn with two faces, as the single sheets that the tracer needs.
#pragma once

#include "scene/description/scene.hpp"
#include "scene/geometry/box_tree.hpp"

namespace risray {

/// A flat wall of one thickness, in the plane midway between its faces.
struct DrawnSlab {
    Plane plane;
    std::vector<Convex<Vec3>> pieces;  ///< counter-clockwise about the normal
    double thickness = 0;              ///< m; 0 for a sheet that was drawn with one face
    std::size_t source = 0;            ///< the caller's own number for it

    double area() const;
    std::vector<Triangle> triangles() const;
};

/// Seen along the normal, and to within `margin` beyond its sides.
bool lies_over(const Vec3& point, const Convex<Vec3>& polygon, const Vec3& normal, double margin);

/// Middle planes fall short of each other by half a wall, and a wave would pass through the gaps. This moves each slab
/// that stands within a larger one onto its plane, and lengthens slabs until they meet. The largest then come first.
void join(std::vector<DrawnSlab>& slabs);

}  // namespace risray
