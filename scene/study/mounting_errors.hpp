#pragma once

#include "scene/description/tile.hpp"

namespace risray {

/// Four turns, either way about each side, and then four shifts, either way along each.
inline constexpr std::size_t mounting_errors = 8;

/// The same hardware, with every tile off in the same way. A panel moves as one.
std::vector<Tile> mounted_off(const std::vector<Tile>& tiles, std::size_t error);

}  // namespace risray
