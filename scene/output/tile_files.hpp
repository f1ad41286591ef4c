// What `design` and `sweep` print and write, and a tile's far field as a table.
#pragma once

#include "scene/coverage/patterns.hpp"
#include "scene/coverage/sweeps.hpp"
#include "scene/output/result_folder.hpp"

namespace risray {

/// The scene's synthesized tiles. Throws InputError if it has none.
std::vector<Tile> designed_tiles(const Scene& scene);

/// YAML: each profile ready to paste, with its figures as comments.
std::string design_text(const std::vector<Tile>& tiles);
void write_designs(const std::vector<Tile>& tiles, ResultFolder& folder);

std::string to_text(const SweepResults& results);
void write_sweep(const SweepResults& results, ResultFolder& folder);

/// One file for each tile, which `type: table` reads. Without `incidences` (degrees), the pattern's own is taken.
void write_bistatic_tables(const PatternResults& results, double frequency, const std::vector<double>& incidences,
                           ResultFolder& folder);

}  // namespace risray
