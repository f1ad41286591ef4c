// What a calibration has to beat, and how each rival is scored.
#pragma once

#include <span>

#include "scene/calibration/calibration_results.hpp"
#include "scene/description/scene.hpp"
#include "scene/description/survey.hpp"

namespace risray {

/// A level for each point, from a fit to all of them, and from one to the other places alone; dBm.
struct Predictions {
    std::vector<double> fitted, held_out;
    double exponent = 0;  ///< of a distance law
};

/// These levels, with the best offset for each transmitter.
Predictions with_offsets(std::span<const double> levels, const Survey& survey, std::span<const int> places);

/// Each transmitter's offset and its gain towards the point, less 10 n lg of the distance.
Predictions distance_law(const Scene& scene, const Survey& survey, std::span<const int> places);

FitErrors errors_of(const Predictions& predictions, const Survey& survey, double no_path_dbm);

}  // namespace risray
