// Numbers with units.
#pragma once

#include <string_view>

namespace risray {

/// Bare numbers and results are in metres, hertz, dBm, degrees, ohms, S/m, dB, parts of one, dB/m, mm/h, degrees
/// Celsius, hPa, g/m^3, m/s, H, F and V.
enum class Dimension {
    none,
    length,
    frequency,
    power,
    angle,
    impedance,
    conductivity,
    gain,
    share,
    attenuation,
    rain,
    temperature,
    pressure,
    density,
    speed,
    inductance,
    capacitance,
    voltage
};

/// Throws std::invalid_argument with the cause.
double parse_quantity(std::string_view text, Dimension dimension);

}  // namespace risray
