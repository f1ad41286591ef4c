#pragma once

#include "scene/calibration/calibration_results.hpp"
#include "scene/description/scene.hpp"
#include "scene/output/plots/canvas.hpp"

namespace risray {

/// Predicted against measured, before and after.
Canvas plot_comparison(const CalibrationResults& results);

/// The cross-validated residuals on the plan, for each of the transmitters with the most points.
Canvas plot_residuals(const Scene& scene, const CalibrationResults& results);

}  // namespace risray
