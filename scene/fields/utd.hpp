// The uniform theory of diffraction (Kouyoumjian and Pathak, 1974), with Fresnel coefficients for lossy faces.
#pragma once

#include "scene/fields/slab.hpp"
#include "scene/paths/route.hpp"

namespace risray {

/// The transition function F(x^2) = 2 j x exp(j x^2) * integral from x to infinity of exp(-j t^2) dt, for x >= 0.
Complex transition_function(double x);

struct WedgeFaces {
    const Slab& first;
    const Slab& second;
    bool passable;  ///< whether the ray through the wedge is traced, so that the shadow behind it is not black
};

/// The field that leaves a bend, relative to one that had travelled the whole length in free space.
/// It is continuous with the direct, reflected and transmitted rays at their boundaries, and reciprocal.
CVec3 diffract(const Bend& bend, const WedgeFaces& faces, double wavenumber, const Vec3& arriving, const CVec3& field);

}  // namespace risray
