#pragma once

#include "plugin/surface.hpp"
#include "plugin/tile/grating.hpp"

namespace risray {

/// An order's TE or TM unit vector, signed like the incident one so that metal reflects with -1 and vacuum passes
/// with 1.
Vec3 copolar_direction(const Vec3& direction, const PlaneWave& wave);

/// The orders of `grating` under `wave`, and the closed-form far field of a tile of `size` cut from it.
/// In the yz plane and for TE, the far field is j k S F(theta) / 4 pi with the paper's F.
Scattering scatter_plane_wave(const Grating& grating, Vec2 size, double wavenumber, const PlaneWave& wave);

/// The same orders for both polarizations, from one solve at a low truncation.
std::vector<Lobe> lobes_of(const Grating& grating, const Vec3& direction);

}  // namespace risray
