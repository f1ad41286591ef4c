#pragma once

#include "scene/storage/result_folder.hpp"
#include "scene/study/comparison.hpp"

namespace risray {

/// Goes through the traced variants one at a time, and writes their maps, the figures, the summary and the report.
StudyResults write_study(const StudyPlan& plan, const MapStore& store, ResultFolder& folder,
                         const Progress& progress = no_progress);

}  // namespace risray
