// Numbers with units.
#pragma once

#include <string_view>

namespace risray {

/// Bare numbers and results are in metres, hertz, dBm, degrees, ohms, S/m, dB and parts of one.
enum class Dimension { none, length, frequency, power, angle, impedance, conductivity, gain, share };

/// Throws std::invalid_argument with the cause.
double parse_quantity(std::string_view text, Dimension dimension);

}  // namespace risray
