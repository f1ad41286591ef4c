#pragma once

#include "scene/description/tile.hpp"
#include "scene/patterns/pattern_results.hpp"

namespace risray {

/// `scattering` is the tile's under `wave`.
PowerBalance balance_of(const Tile& tile, const PlaneWave& wave, const Scattering& scattering);

/// Of a grid of elements, under the wave that it was designed for, polarized along its x (0) or its y (1).
PowerBalance design_balance_of(const Tile& tile, int axis);

}  // namespace risray
