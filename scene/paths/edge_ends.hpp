// An edge's wave comes from the Fresnel zone around the bend. So it does not stop where the bend slides off a corner:
// it is half as strong there, and fades out beyond. Two edges that meet hand over to each other in this way.
#pragma once

#include "scene/paths/site.hpp"

namespace risray {

/// The two edges of a corner share its wave by angle near the ray, and by h^2 far from it. The ray passes this edge at
/// h, and the corner lies t along it; both are roots of a detour's phase.
inline double share_beyond_a_corner(double h, double t) {
    return h * h + t * t > 0 ? (2 / pi * std::atan2(h, t) + h * h) / (1 + h * h + t * t) : 0.5;
}

/// For the end at `along`. An edge that ends on a wall goes on in that mirror, where another leg takes over at once.
bool ends_in_the_open(const Site& site, const Wedge& wedge, double along);

/// Between two points in the wedge's frame: the straight ray, or one that a face reflects. Its boundary is the nearest.
double longest_ray(const Wedge& wedge, const Vec3& from, const Vec3& to);

/// The share of an endless edge's wave that a wedge has, between two points in its frame.
double share_between_the_ends(const Site& site, const Wedge& wedge, const Vec3& from, const Vec3& to);

/// How far beyond the end at `along` a bend may still have a share, for a source in the wedge's frame; m.
double longest_overhang(double wavelength, const Vec3& source, double along);

}  // namespace risray
