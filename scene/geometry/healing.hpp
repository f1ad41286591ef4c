// Mesh healing. A wave cannot tell a bend, a step or a gap of a small part of its length from none, but rays can.
#pragma once

#include <map>

#include "scene/geometry/world.hpp"

namespace risray {

/// New places for some corners of a World's panes.
using CornerMoves = std::map<std::array<double, 3>, Vec3>;

inline std::array<double, 3> corner_key(const Vec3& corner) { return {corner.x, corner.y, corner.z}; }

/// The moves that flatten what is flat within `detail`, and that take free edges up to what they miss by less.
/// Sheets that lie on top of each other stay apart, and terrain stays as it is.
CornerMoves healing_moves(const World& world, double detail);

}  // namespace risray
