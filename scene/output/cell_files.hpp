// What `pattern` and `design` say of a tile's power balance and of its printed cell.
#pragma once

#include "scene/patterns/pattern_results.hpp"
#include "scene/storage/result_folder.hpp"

namespace risray {

/// `is_coupled` is false for elements that are known only by their states.
std::string balance_text(const PowerBalance& balance, bool is_coupled);

std::string cell_text(const CellReport& report);

/// Its drawing, and its states' reflections as plots and as a table.
void write_cell(const std::string& tile, const CellReport& report, const std::string& stem, ResultFolder& folder);

}  // namespace risray
