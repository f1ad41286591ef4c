#pragma once

#include "scene/patterns/design_results.hpp"
#include "scene/storage/result_folder.hpp"

namespace risray {

/// Its figures and its table of shapes.
std::string copper_text(const DesignedTile& designed);

/// The table, the drawings and a picture of a tile that has copper. Their names start with `stem`.
void write_copper(const DesignedTile& designed, const std::string& stem, ResultFolder& folder);

}  // namespace risray
