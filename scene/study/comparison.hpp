#pragma once

#include "scene/study/study.hpp"
#include "scene/study/study_results.hpp"

namespace risray {

VariantFigures figures_of(const Variant& variant, const PowerMap& map, const PowerMap& baseline,
                          const std::vector<Region>& regions, double threshold_dbm, double floor_dbm);

/// The change in power, cell by cell: infinite where one of the two has no path, and NaN where neither has.
/// Empty if the two maps have different grids.
Layer power_change(const PowerMap& map, const PowerMap& baseline);

/// Sees a variant with its map, and the baseline's map.
using VariantVisitor = std::function<void(std::size_t index, const StudyCase&, PowerMap, const PowerMap& baseline)>;

/// Goes through the traced variants one at a time, so that only two maps are in memory.
StudyResults compare_variants(const StudyPlan& plan, const MapStore& store, const VariantVisitor& visit);

}  // namespace risray
