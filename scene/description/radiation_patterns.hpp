// The built-in antennas. Angles are in radians.
#pragma once

#include <optional>

#include "scene/description/antenna.hpp"

namespace risray {

/// A half-wave dipole along z: 2.15 dBi.
RadiationPattern dipole_pattern();

/// The element of 3GPP TR 38.901, Table 7.3-1: 8 dBi, 65 degrees wide, and at most 30 dB down.
RadiationPattern sector_pattern();

/// A Gaussian beam over a floor. Whichever of gain (dBi) and half-power widths (horizontal, vertical) is missing
/// follows from the other, for a horn without loss. Throws std::invalid_argument if the two would create power.
RadiationPattern horn_pattern(std::optional<double> gain_dbi, std::optional<Vec2> beamwidths);

struct PlanarArray {
    int columns = 1;         ///< along y
    int rows = 1;            ///< along z
    Vec2 spacing{0.5, 0.5};  ///< in wavelengths
    Vec3 steering{1, 0, 0};  ///< unit vector
};

/// In the order of ArrayPorts.
std::vector<Vec3> element_offsets(const PlanarArray& array, double wavelength);

/// Equal weights and no coupling: the peak gain is the element's times their number.
RadiationPattern array_pattern(const RadiationPattern& element, const PlanarArray& array);

}  // namespace risray
