// What `design` prints and writes.
#pragma once

#include "scene/description/tile.hpp"
#include "scene/storage/result_folder.hpp"

namespace risray {

/// YAML: each profile ready to paste, with its figures as comments.
std::string design_text(const std::vector<MountedTile>& tiles);
void write_designs(const std::vector<MountedTile>& tiles, const Messages& read, ResultFolder& folder);

}  // namespace risray
