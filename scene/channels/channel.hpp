#pragma once

#include "scene/channels/channel_results.hpp"
#include "scene/description/scene.hpp"
#include "scene/progress.hpp"

namespace risray {

/// Throws InputError as compute_links does.
Channel compute_channel(const Scene& scene, const ChannelRequest& request, const Progress& progress);

}  // namespace risray
