#pragma once

#include "scene/description/scene.hpp"
#include "scene/study/study_results.hpp"

namespace risray {

/// What a variant's scene and tiles take to build, beside the scene of the baseline.
Hardware hardware_of(const Scene& scene, const std::vector<Tile>& tiles, const Scene& baseline);

}  // namespace risray
