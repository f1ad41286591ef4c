#pragma once

#include "scene/calibration/path_groups.hpp"
#include "scene/progress.hpp"

namespace risray {

/// The level of each point as `link` gives it, with the powers added; dBm. The antenna is the map's, or without a
/// map the first receiver's.
std::vector<double> trace_levels(const Scene& scene, const Survey& survey, const Progress& progress,
                                 Messages& warnings);

/// By point: the exact paths and launched rays, each with what it has met.
std::vector<std::vector<PathGroup>> trace_groups(const Scene& scene, const Survey& survey, const Unknowns& unknowns,
                                                 const Progress& progress);

}  // namespace risray
