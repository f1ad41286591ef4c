// Tiles that are aimed at each other.
#pragma once

#include "scene/description/tile.hpp"

namespace risray {

/// Whether its steering starts or ends on `other`, or its beam runs into it.
bool is_aimed_at(const Tile& tile, const Tile& other);

/// A plate moves out from its wall as it turns, and what was aimed at it follows. Throws std::invalid_argument.
void follow_the_plates(std::vector<Tile>& tiles);

}  // namespace risray
