#pragma once

#include "scene/description/tile.hpp"
#include "scene/patterns/pattern_results.hpp"
#include "scene/progress.hpp"

namespace risray {

/// One dyad for each pair of directions of travel. All is in the scene's axes, and zero behind an opaque tile.
FarFields compute_far_fields(const Tile& tile, std::span<const Vec3> incident, std::span<const Vec3> outgoing,
                             const Progress& progress = no_progress);

}  // namespace risray
