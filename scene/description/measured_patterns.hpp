// Antennas that are known by samples. Angles are in degrees.
#pragma once

#include <map>
#include <vector>

#include "scene/description/antenna.hpp"

namespace risray {

/// The loss below the peak (dB), by angle around a full turn.
using PatternCut = std::map<double, double>;

double loss_at(const PatternCut& cut, double angle);

/// The vertical cut runs downwards from the horizon in front, and the horizontal one clockwise from above.
/// Each passes through the beam.
RadiationPattern pattern_of_cuts(double gain_dbi, const PatternCut& horizontal, const PatternCut& vertical);

struct GainGrid {
    std::vector<double> azimuths;  ///< rising from 0; the first comes again after a full turn
    std::vector<double> elevations;
    std::vector<double> gains_db;  ///< by azimuth, then elevation
    std::vector<CVec3> fields;     ///< in the same order and on any scale, if it has its own polarization
};

RadiationPattern pattern_of_grid(GainGrid given);

/// The same pattern in other axes, which are given in its own.
RadiationPattern seen_from(const Frame& axes, const RadiationPattern& pattern);

/// With its field times `factor`.
RadiationPattern scaled(const RadiationPattern& pattern, double factor);

struct PatternPeak {
    Vec3 direction{1, 0, 0};
    double amplitude = 0;
};

/// Within an angle (rad) of the x axis.
PatternPeak peak_of(const RadiationPattern& pattern, double within = pi);

}  // namespace risray
