// Lines and polygons in the plan, by way of Boost.Geometry.
#pragma once

#include <span>
#include <vector>

#include "plugin/vectors.hpp"

namespace risray {

/// A closed outline, without its first corner repeated. It may be wound either way.
using Ring = std::vector<Vec2>;

/// Of two outlines that share a side, a point on that side is in one.
bool encloses(const Ring& ring, Vec2 point);

/// To the nearest point of an open line.
double distance_to_line(const std::vector<Vec2>& line, Vec2 point);

/// The lowest and the highest corner of the rectangle around some points.
std::pair<Vec2, Vec2> bounds_of(const std::vector<Vec2>& points);

/// Each two points make a line. Returns their parts within a rectangle, in the same form.
std::vector<Vec2> lines_within(std::span<const Vec2> lines, Vec2 low, Vec2 high);

/// Throws std::invalid_argument if the outline has no area or crosses itself.
void require_simple(const Ring& ring);

/// Without repeated corners and spikes, and with a corner wherever sides cross, so that the even-odd rule gives
/// a clean inside. Rings that enclose nothing are dropped.
std::vector<Ring> repaired(const std::vector<Ring>& rings);

}  // namespace risray
