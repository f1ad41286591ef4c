#pragma once

#include "scene/channels/ports.hpp"

namespace risray {

/// Of a scene of elements, without the remainder. Nothing if it has no tile of type `elements`.
std::optional<ElementChannels> element_channels(const Scene& scene, const PathFinder& paths, const PortList& receivers,
                                                bool one_term, const Progress& progress, Messages& warnings);

}  // namespace risray
