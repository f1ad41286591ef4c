#pragma once

#include <optional>

#include "scene/description/scene.hpp"
#include "scene/output/plots/canvas.hpp"

namespace risray {

/// Two cuts through the peak of each antenna, as it is mounted. Nothing if all of them are isotropic.
std::optional<Canvas> plot_antennas(const Scene& scene);

}  // namespace risray
