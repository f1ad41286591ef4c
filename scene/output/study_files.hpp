#pragma once

#include "scene/coverage/comparison.hpp"
#include "scene/coverage/study.hpp"
#include "scene/output/result_folder.hpp"

namespace risray {

/// Goes through the traced variants one at a time, and writes their maps, the figures, the summary and the report.
StudyResults write_study(const Scene& scene, const MapStore& store, ResultFolder& folder,
                         const Progress& progress = no_progress);

}  // namespace risray
