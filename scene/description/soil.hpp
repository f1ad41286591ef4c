#pragma once

#include "plugin/vectors.hpp"

namespace risray {

/// Shares of 1. The rest of the dry soil is silt.
struct Soil {
    double moisture = 0;  ///< by volume
    double sand = 0.4;    ///< with the clay, a loam
    double clay = 0.2;
};

/// At 20 degrees Celsius, after ITU-R P.527-4.
Complex soil_permittivity(const Soil& soil, double frequency);

}  // namespace risray
