// The way from one tile to another. Near each other, the first is no point to the second, so it is cut into pieces
// that are.
#pragma once

#include <functional>

#include "scene/paths/tile_leg.hpp"

namespace risray {

struct HopPiece {
    std::vector<Outline> of_the_source;  ///< empty for all of it
    double half_size;                    ///< m
    TileLeg leg;                         ///< from the piece's centre to the second tile
};

/// Along one list of turns. It has no pieces if the two do not see each other that way.
using Hop = std::vector<HopPiece>;

/// The leg from a point just clear of the source.
using LegFrom = std::function<TileLeg(const Vec3& point)>;

/// `in_shadows` is how many pieces along each side follow the edge of a shadow; 0 keeps the source whole.
Hop solve_hop(const Plate& source, Vec2 target_size, double wavelength, int in_shadows, const LegFrom& leg_from);

}  // namespace risray
