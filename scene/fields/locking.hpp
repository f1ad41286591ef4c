// The sum of powers is a local mean. Terms whose phases stay locked as the receiver moves a little are one wave, and
// add as fields first: a ray with its own diffraction, and a ray with the shadow and the mirror beam of a tile.
#pragma once

#include "scene/geometry/shapes.hpp"

namespace risray {

inline constexpr double last_locked_phase = 3 * pi;

/// The share of a term's field that is locked to a ray, by how much phase its way is longer; rad.
/// It is whole in the first Fresnel zone, and gone after the third.
inline double lock_at(double detour_phase) { return fade(detour_phase, pi, last_locked_phase); }

/// The share of the field that carries the rest of the power.
inline double unlocked(double lock) { return std::sqrt(1 - lock * lock); }

}  // namespace risray
