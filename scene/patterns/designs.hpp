#pragma once

#include "scene/description/scene.hpp"
#include "scene/patterns/design_results.hpp"
#include "scene/progress.hpp"

namespace risray {

/// Throws InputError if no tile has cells or states that risray chose.
DesignResults compute_designs(const Scene& scene, const Progress& progress);

}  // namespace risray
