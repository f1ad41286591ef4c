#pragma once

#include "plugin/tile/caching_reradiation.hpp"
#include "plugin/tile/local_surface.hpp"

namespace risray {

/// The physical-optics field of a tile of `size` cut from `surface`, at any distance.
/// Each observer gets the coarsest patches that keep its field within 0.1 dB of the integral.
std::unique_ptr<const CachingReradiation> illuminate_surface(LocalSurface surface, Vec2 size, double wavenumber,
                                                             const Wave& source);

/// How near an antenna may come for that to hold: ten wavelengths, or more for a very large tile.
double nearest_valid_distance(Vec2 size, double wavenumber);

}  // namespace risray
