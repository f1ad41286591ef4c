#pragma once

#include <string>

#include "plugin/surface.hpp"

namespace risray {

/// What it takes to build a profile.
struct Complexity {
    std::vector<Complex> impedances;  ///< ohm, at even steps along one period
    bool needs_gain = false;
    bool needs_loss = false;
    double min_reactance = 0;
    double max_reactance = 0;  ///< infinite for a pole
};

/// Nothing for a surface that has no impedance profile.
std::optional<Complexity> complexity_of(const SurfaceSummary& summary);

/// Whether it needs gain anywhere, or returns more than it gets at its design angle.
bool amplifies(const Surface& surface);

/// "passive, lossless; reactance -300 to 800 ohm"
std::string describe(const Complexity& complexity);

}  // namespace risray
