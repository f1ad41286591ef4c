#pragma once

#include "scene/fields/medium.hpp"
#include "scene/paths/tile_leg.hpp"

namespace risray {

/// The wave that an antenna's port sends onto a tile along one part of a leg. Walls are reciprocal, so the same
/// wave describes the port as a receiver.
Wave leg_wave(const Medium& medium, const Plate& tile, const TileLeg& whole, const LegPart& part,
              const Antenna& antenna, int port);

/// The share of a tile leg's field that is locked to the leg with the same reflections and no edge.
double lock_to_reflections(const Medium& medium, const TileLeg& whole);

}  // namespace risray
