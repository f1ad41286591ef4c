#pragma once

#include "scene/coverage/power_map.hpp"

namespace risray {

struct VariantResult {
    Variant variant;
    PowerMap map;
    double coverage_fraction = 0;  ///< of the cells at or above the threshold
    double median_dbm = 0;
};

struct StudyResults {
    std::vector<VariantResult> variants;
    double threshold_dbm = 0;
    Messages warnings;
};

/// Throws InputError if the scene has no study.
StudyResults compute_study(const Scene& scene, const Progress& progress = no_progress);

}  // namespace risray
