#pragma once

#include "scene/study/study.hpp"
#include "scene/study/study_results.hpp"

namespace risray {

/// One variant on one floor.
struct ComparedMap {
    std::size_t index, floor;
    std::shared_ptr<const Scene> scene;
    const Variant& variant;
    PowerMap map;
    /// Against the baseline, cell by cell: infinite where one of the two has no path, and NaN where neither has.
    /// Empty if the two maps have different grids.
    Layer change;
};

/// Goes through the traced variants one at a time, so that only two maps are in memory. `visit` sees each.
StudyResults compare_variants(const StudyPlan& plan, const MapStore& store,
                              const std::function<void(ComparedMap)>& visit);

}  // namespace risray
