#pragma once

#include "scene/paths/exact_set.hpp"
#include "scene/paths/plate_passes.hpp"

namespace risray {

/// A part of a tile that an antenna reaches by way of the same walls.
struct LegPart {
    std::vector<Outline> visible;  ///< empty for the whole tile
    Leg leg;                       ///< from the antenna to a point of the part
    PlatePasses passes;
    Trail trail;  ///< of its steps, counted from the tile
};

/// The way between an antenna and the whole of a tile, along one list of turns. It serves either direction.
struct TileLeg {
    Turns turns;                    ///< from the tile to the antenna
    Vec3 image;                     ///< where the wave seems to come from, in the tile's frame
    double length;                  ///< to the tile's centre; m
    SmallVector<LegPart, 1> parts;  ///< none if the tile is hidden
};

/// Casts the shadows of every wall onto the tile. The parts have no passes and no trails yet.
TileLeg solve_tile_leg(const Site& site, const Plate& plate, const Turns& turns, int max_transmissions,
                       const Vec3& antenna);

/// From a row's leg that starts at the tile's centre. It has no passes yet.
TileLeg tile_leg_along_a_row(const Plate& plate, const Leg& leg);

}  // namespace risray
