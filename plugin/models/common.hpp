// What the tile models share.
#pragma once

#include "plugin/tiles.hpp"

namespace risray {

/// Checks the aperture, and fills in what follows from it and from the steering.
SurfaceSummary basic_summary(const Aperture& aperture, const std::optional<Steering>& steering, bool transmits = false);

/// The same for the hardware at the frequency of `other`.
SurfaceSummary retuned(SurfaceSummary summary, const Aperture& other);

/// The source's position. Throws if it is not in front of the tile, or behind one that transmits.
const Vec3& in_front(const Wave& source, bool transmits = false);

/// The share of a tile of `size` that the wave reaches.
double visible_share(const Wave& wave, Vec2 size);

/// The far field of a surface that has no closed form, from its field at a great distance.
Scattering scatter_by_integration(const Surface& surface, double wavenumber, const PlaneWave& wave);

}  // namespace risray
