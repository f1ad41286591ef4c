#pragma once

#include "scene/description/scene.hpp"
#include "scene/patterns/pattern_results.hpp"

namespace risray {

/// Throws InputError if the scene has no tile.
PatternResults compute_patterns(const Scene& scene, const PatternRequest& request = {});

/// Fills in each pattern's balance and its cell, which take longer.
void add_balances(const Scene& scene, PatternResults& results);

}  // namespace risray
