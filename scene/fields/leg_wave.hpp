#pragma once

#include "scene/fields/medium.hpp"
#include "scene/paths/tile_leg.hpp"

namespace risray {

/// The wave that an antenna's port sends onto a tile along one part of a leg. Walls are reciprocal, so the same
/// wave describes the port as a receiver.
Wave leg_wave(const Medium& medium, const Plate& tile, const Leg& leg, const LegPart& part, const Antenna& antenna,
              int port);

}  // namespace risray
