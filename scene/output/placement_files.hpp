// What `place` prints and writes.
#pragma once

#include "scene/placement/placement.hpp"
#include "scene/storage/result_folder.hpp"

namespace risray {

std::string to_text(const PlacementResults& results);

/// `read` has the warnings from reading the scene.
void write_placement(const PlacedScene& placed, const Messages& read, ResultFolder& folder);

}  // namespace risray
