#pragma once

#include "scene/coverage/link_results.hpp"
#include "scene/description/scene.hpp"
#include "scene/progress.hpp"

namespace risray {

/// Throws InputError if the scene has no transmitter or no receiver.
/// `response_points` frequencies, from one end of the scene's band to the other, make each link's response.
LinkResults compute_links(const Scene& scene, const Progress& progress = no_progress, int response_points = 0);

}  // namespace risray
