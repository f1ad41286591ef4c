#pragma once

#include <cmath>

namespace risray {

/// Minus infinity for no power.
inline double to_db(double power_ratio) { return 10 * std::log10(power_ratio); }
inline double from_db(double decibels) { return std::pow(10, decibels / 10); }

}  // namespace risray
