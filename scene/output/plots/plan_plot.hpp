#pragma once

#include "scene/description/scene.hpp"
#include "scene/output/plots/canvas.hpp"

namespace risray {

/// The scene from above: its walls at the map's height, its devices and tiles, and the map's outline.
Canvas plot_plan(const Scene& scene);

}  // namespace risray
