#pragma once

#include "scene/channels/channel_results.hpp"
#include "scene/description/scene.hpp"
#include "scene/progress.hpp"

namespace risray {

/// The links to the receivers that lie on routes: without the tiles, with them fixed, and with them tracking.
RouteResults compute_routes(const Scene& scene, const Progress& progress);

}  // namespace risray
