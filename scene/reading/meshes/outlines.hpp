// Flat outlines, by way of Boost.Geometry.
#pragma once

#include "scene/description/outline.hpp"

namespace risray {

/// Throws std::invalid_argument if the outline has no area or crosses itself. It may be wound either way.
void require_simple(const Ring& ring);

/// Without repeated corners and spikes, and with a corner wherever sides cross, so that the even-odd rule gives
/// a clean inside. Rings that enclose nothing are dropped.
std::vector<Ring> repaired(const std::vector<Ring>& rings);

/// Metres east and north of `origin`, in the azimuthal equidistant projection of WGS 84.
/// Both points are (longitude, latitude) in degrees.
Vec2 project(Vec2 point, Vec2 origin);

}  // namespace risray
