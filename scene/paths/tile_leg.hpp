#pragma once

#include "scene/paths/route.hpp"
#include "scene/paths/site.hpp"

namespace risray {

/// A part of a tile that an antenna reaches by way of the same walls.
struct LegPart {
    std::vector<Outline> visible;  ///< empty for the whole tile
    Route route;                   ///< from the antenna to a point of the part
    int transmissions = 0;
};

/// The way between an antenna and a tile along one sequence. It serves either direction.
struct Leg {
    Vec3 image;  ///< of the antenna, in the tile's frame
    Sequence sequence;
    std::vector<LegPart> parts;  ///< none if the tile is hidden

    int reflections() const { return static_cast<int>(sequence.size()); }
};

/// Casts the shadows of every wall and plate onto the tile. `sequence` runs from the tile to the antenna.
Leg solve_leg(const Site& site, Index tile, const Sequence& sequence, const Vec3& antenna);

}  // namespace risray
