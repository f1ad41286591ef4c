#pragma once

#include "scene/paths/leg.hpp"

namespace risray {

/// The field behind a row of absorbing screens, over that which free space gives along the string that is pulled taut
/// over them. It is the Fresnel-Kirchhoff integral over every gap, so level and nearly level rows come out right.
Complex field_behind(const ScreenRow& row, double wavenumber);

}  // namespace risray
