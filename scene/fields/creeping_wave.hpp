// The uniform theory of diffraction for a smooth convex surface (Pathak, 1979), in its shadow.
#pragma once

#include "scene/fields/utd.hpp"

namespace risray {

/// The Pekeris function p*(xi) without its pole, for a surface on which a ray at the grazing angle 1 / 2m reflects
/// with `reflection`. It is Fock's soft one for -1, and his hard one for +1.
Complex pekeris_function(double xi, Complex reflection);

struct CreepingWave {
    Matrix2 matrix;       ///< as in Diffraction
    double detour_phase;  ///< over the straight way between its ends; rad
};

/// For a ray that grazes a round wedge, and leaves it into the shadow.
CreepingWave creeping_wave(const Bend& bend, const Slab& surface, double wavenumber);

}  // namespace risray
