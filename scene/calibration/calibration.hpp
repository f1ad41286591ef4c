#pragma once

#include "scene/calibration/calibration_results.hpp"
#include "scene/progress.hpp"
#include "scene/reading/scene_file.hpp"

namespace risray {

struct CalibratedScene {
    SceneFile file;
    CalibrationResults results;  ///< without the scene's text
};

/// Throws InputError if the scene has no transmitter, or the measurements cannot be used.
CalibratedScene calibrate_scene(const SceneFile& file, const CalibrationRequest& request, const Progress& progress);

}  // namespace risray
