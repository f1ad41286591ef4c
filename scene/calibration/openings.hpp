// Real buildings let waves in and through, but a footprint without a thickness does not.
#pragma once

#include "scene/calibration/calibration_results.hpp"
#include "scene/progress.hpp"
#include "scene/reading/scene_file.hpp"

namespace risray {

/// Thicknesses for the materials of opaque buildings, if a first fit is clearly better with them. Their losses can then
/// be fitted. Otherwise it changes nothing.
Tuning openings_for(const SceneFile& file, const Survey& survey, const CalibrationRequest& request, double no_path_dbm,
                    const Progress& progress);

}  // namespace risray
