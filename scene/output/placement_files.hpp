#pragma once

#include "scene/placement/placement.hpp"
#include "scene/storage/result_folder.hpp"

namespace risray {

std::string to_text(const PlacementResults& results, double threshold_dbm);

/// `placed` is the scene with the chosen tiles, and `map` is its map.
void write_placement(const PlacementResults& results, const Scene& placed, const PowerMap& map, ResultFolder& folder);

}  // namespace risray
