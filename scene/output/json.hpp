// Results for programs. "No path" is null. docs/results.md describes the fields.
#pragma once

#include "scene/coverage/comparison.hpp"
#include "scene/coverage/links.hpp"
#include "scene/coverage/patterns.hpp"
#include "scene/placement/placement.hpp"

namespace risray {

std::string to_json(const PatternResults& results);
/// Of tiles that were synthesized.
std::string designs_json(const std::vector<Tile>& tiles);
std::string to_json(const LinkResults& results);
std::string to_json(const PowerMap& map, const Scene& scene);
std::string to_json(const PlacementResults& results, const Messages& warnings, const Scene& placed);
/// `folders` hold the variants' maps.
std::string to_json(const StudyResults& results, const std::vector<std::string>& folders, const Scene& scene);

}  // namespace risray
