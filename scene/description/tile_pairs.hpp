// Tiles that are aimed at each other.
#pragma once

#include "scene/description/tile.hpp"

namespace risray {

/// Whether it is steered to a point of `other`, or by angles whose beam runs into it.
bool sends_to(const Tile& tile, const Tile& other);

/// Whether it sends to `other`, or is steered from it.
bool is_aimed_at(const Tile& tile, const Tile& other);

/// A plate moves out from its wall as it turns, and what was aimed at it follows. Throws std::invalid_argument.
void follow_the_plates(std::vector<Tile>& tiles);

}  // namespace risray
