// What tracing depends on, for the keys of a TraceCache. Each takes its struct apart, so a new member cannot be missed.
#pragma once

#include "scene/description/fingerprint.hpp"
#include "scene/description/scene.hpp"

namespace risray {

/// Of its frequency, objects and vegetation.
Fingerprint digest_of_walls(const Scene& scene);

/// Without the floor and the number of tiles.
Fingerprint digest_of(const Propagation& propagation);

/// Nothing if its pattern has no digest.
std::optional<Fingerprint> digest_of(const Antenna& antenna);

}  // namespace risray
