#pragma once

#include "scene/description/scene.hpp"
#include "scene/patterns/pattern_results.hpp"

namespace risray {

/// The scene's synthesized tiles. Throws InputError if it has none.
std::vector<MountedTile> designed_tiles(const Scene& scene);

/// Throws InputError if the scene has no tile.
PatternResults compute_patterns(const Scene& scene, const PatternRequest& request = {});

}  // namespace risray
