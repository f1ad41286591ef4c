// Measured antenna patterns. Each function throws InputError.
#pragma once

#include <string_view>

#include "scene/description/antenna.hpp"
#include "scene/description/diagnostics.hpp"

namespace risray {

struct MeasuredPattern {
    RadiationPattern pattern;
    double frequency = 0;  ///< Hz; 0 if the file does not say
};

/// The Planet format (.msi, .pln): a gain, and the loss around a horizontal and a vertical cut.
MeasuredPattern parse_msi(std::string_view text, const Location& file);

/// Gain on a full grid of azimuth and elevation, or of phi and theta.
MeasuredPattern parse_pattern_csv(std::string_view text, const Location& file);

}  // namespace risray
