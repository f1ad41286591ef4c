#pragma once

#include "scene/coverage/study.hpp"

namespace risray {

/// One page that needs no other file.
std::string study_report(const Scene& scene, const StudyResults& results, const std::string& maps_png);

}  // namespace risray
