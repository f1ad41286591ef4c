// A study's figures, as tables.
#pragma once

#include "scene/output/table.hpp"
#include "scene/study/study_results.hpp"

namespace risray {

struct TitledTable {
    std::string title;
    Table table;  ///< with a row for each variant
};

/// For the whole map and each region, and then the same for each floor.
std::vector<TitledTable> region_tables(const StudyResults& results);

/// With rows for only the variants that have a range.
Table range_table(const StudyResults& results);

/// How to read the tables.
std::string table_notes(const StudyResults& results);

std::string to_text(const StudyResults& results);

}  // namespace risray
