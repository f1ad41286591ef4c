#pragma once

#include "scene/results/power_map.hpp"

namespace risray {

/// Rough maps to show while the scene's own is traced, each with the scene that it is of. Small maps get fewer.
void for_each_preview(const Scene& scene, const Progress& progress,
                      const std::function<void(const Scene&, PowerMap)>& show);

}  // namespace risray
