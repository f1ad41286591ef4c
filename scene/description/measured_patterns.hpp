// Antennas that are known by samples. Angles are in degrees.
#pragma once

#include <map>
#include <vector>

#include "scene/description/antenna.hpp"

namespace risray {

/// The loss below the peak (dB), by angle around a full turn.
using PatternCut = std::map<double, double>;

/// The vertical cut runs downwards from the horizon in front, and the horizontal one clockwise from above.
RadiationPattern pattern_of_cuts(double gain_dbi, const PatternCut& horizontal, const PatternCut& vertical);

struct GainGrid {
    std::vector<double> azimuths;  ///< rising from 0; the first comes again after a full turn
    std::vector<double> elevations;
    std::vector<double> gains_db;  ///< by azimuth, then elevation
};

RadiationPattern pattern_of_grid(GainGrid grid);

}  // namespace risray
