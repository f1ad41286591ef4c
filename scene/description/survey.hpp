// What a calibration starts from, and what it changes.
#pragma once

#include <map>

#include "scene/description/diagnostics.hpp"
#include "scene/description/material.hpp"

namespace risray {

struct Measurement {
    std::size_t transmitter;
    Vec3 position;
    double power_dbm;
    Location where;
};

using Survey = std::vector<Measurement>;

/// Changes to a scene. What is zero or empty stays as it is.
struct Tuning {
    std::vector<double> offsets_db, tilts_deg;           ///< added, by transmitter
    std::map<std::string, Adjustment> adjustments;       ///< in place of the scene's own for these materials
    std::optional<double> foliage_attenuation, clutter;  ///< dB/m
    std::optional<double> guessed_height;
};

}  // namespace risray
