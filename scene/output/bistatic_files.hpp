// A tile's far field as a table.
#pragma once

#include "scene/patterns/patterns.hpp"
#include "scene/storage/result_folder.hpp"

namespace risray {

/// One file for each tile, which `type: table` reads. Without `incidences` (degrees), the pattern's own is taken.
void write_bistatic_tables(const Scene& scene, const PatternResults& results, const std::vector<double>& incidences,
                           ResultFolder& folder);

}  // namespace risray
