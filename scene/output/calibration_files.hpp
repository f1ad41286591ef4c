// What `calibrate` prints and writes.
#pragma once

#include "scene/calibration/calibration.hpp"
#include "scene/storage/result_folder.hpp"

namespace risray {

std::string to_text(const CalibrationResults& results);

/// `read` has the warnings from reading the scene.
void write_calibration(const CalibratedScene& calibrated, const Messages& read, ResultFolder& folder);

}  // namespace risray
