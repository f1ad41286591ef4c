// By Babinet's principle, a tile takes from a ray the field that its own area would have carried, and no more.
#pragma once

#include "scene/paths/plate_passes.hpp"

namespace risray {

/// Factors on a leg's field.
struct Shadow {
    Complex field = 1;
    Complex mean = 1;  ///< for the local mean, which leaves out what is not locked to the ray

    Shadow operator*(const Shadow& other) const { return {field * other.field, mean * other.mean}; }
};

/// The field that an opening of `size` lets through, over that of the free ray: Kirchhoff's integral.
Complex aperture_share(Vec2 size, const Vec3& source, const Vec3& target, double wavenumber);

Shadow shadow_of(const PlatePasses& passes, std::span<const Plate> plates, double wavenumber);

}  // namespace risray
