// How much a study's answer depends on what nobody knows exactly: the walls' roughness, and the fitter's care.
#pragma once

#include "scene/study/study.hpp"
#include "scene/study/study_results.hpp"

namespace risray {

/// Gives the recommended variant, its rival and the baseline their ranges, unless the study asks for none.
void add_ranges(const StudyPlan& plan, const MapStore& store, StudyResults& results, const Progress& progress);

}  // namespace risray
