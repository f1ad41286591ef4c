// A study's answer, in words and tables.
#pragma once

#include "scene/output/table.hpp"
#include "scene/study/comparison.hpp"

namespace risray {

/// Sentences: which variant wins, by how much, and at what cost.
std::vector<std::string> verdict(const StudyResults& results);

/// Region 0 is the whole map.
Table region_table(const StudyResults& results, std::size_t region);

std::string to_text(const StudyResults& results, const MapGrid& grid);

}  // namespace risray
