#pragma once

#include <optional>

#include "scene/description/attenuation.hpp"
#include "scene/description/diagnostics.hpp"

namespace risray {

/// How often a path meets walls in each way. Tiles are not counted, and scattering is a reflection.
struct Counts {
    int reflections = 0;
    int transmissions = 0;
    int diffractions = 0;

    Counts operator+(const Counts& other) const {
        return {reflections + other.reflections, transmissions + other.transmissions,
                diffractions + other.diffractions};
    }
};

/// The user's limits on a whole path. An empty one is `auto`.
struct PathLimits {
    std::optional<int> reflections, transmissions, diffractions;
    /// Whether a diffracted path may also reflect.
    bool reflected_diffraction = true;

    bool any() const { return reflections || transmissions || diffractions || !reflected_diffraction; }

    bool allow(const Counts& counts) const {
        return counts.reflections <= reflections.value_or(counts.reflections) &&
               counts.transmissions <= transmissions.value_or(counts.transmissions) &&
               counts.diffractions <= diffractions.value_or(counts.diffractions) &&
               (reflected_diffraction || counts.diffractions == 0 || counts.reflections == 0);
    }
};

struct Propagation {
    static constexpr double default_tolerance_db = 0.5;

    Location where;
    PathLimits limits;
    double tolerance_db = default_tolerance_db;
    /// Weaker results need not meet the tolerance. If empty, it follows the noise.
    std::optional<double> floor_dbm;
    double scattering = 0;   ///< of the materials that state none
    std::optional<Air> air;  ///< without it, gases take nothing
    double rain = 0;         ///< mm/h
    double clutter = 0;      ///< along every path, for what the scene does not show; dB/m
    std::optional<double> foliage_attenuation, foliage_most_db;
    std::optional<int> tiles;  ///< in a row; a scene that has been read has it

    Woodland woodland(double frequency) const {
        const Woodland usual = Woodland::at(frequency);
        return {foliage_attenuation.value_or(usual.attenuation), foliage_most_db.value_or(usual.most_db)};
    }

    /// How much more work the tolerance takes than the default does.
    double effort() const { return default_tolerance_db * default_tolerance_db / (tolerance_db * tolerance_db); }
};

}  // namespace risray
