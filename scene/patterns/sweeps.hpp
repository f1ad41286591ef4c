#pragma once

#include "scene/description/scene.hpp"
#include "scene/patterns/pattern_results.hpp"
#include "scene/progress.hpp"

namespace risray {

/// In the order of SweepAxis.
inline constexpr std::array sweep_axis_names{"reflection", "incidence", "frequency", "cells"};

SweepResults compute_sweep(const Scene& scene, const SweepRequest& request, const Progress& progress = no_progress);

}  // namespace risray
