#pragma once

#include <cmath>

namespace risray {

/// Minus infinity for no power.
inline double to_db(double power_ratio) { return 10 * std::log10(power_ratio); }
inline double from_db(double decibels) { return std::pow(10, decibels / 10); }

/// An error of a power as so many decibels either way. Beyond the power itself, it is how much more there may be.
/// Minus infinity for no power.
inline double error_in_db(double error, double power) {
    if (!(power > 0)) return to_db(0);
    return error <= power ? to_db(std::exp(error / power)) : to_db(std::exp(1) * error / power);
}

}  // namespace risray
