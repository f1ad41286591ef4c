#pragma once

#include "scene/results/power_map.hpp"
#include "scene/study/study_results.hpp"

namespace risray {

struct Measures {
    double threshold_dbm;
    double floor_dbm;
    double cell_area;  ///< m^2
};

/// The values of the cells that count in a region, on one floor or on several.
class RegionCells {
public:
    RegionCells() = default;
    /// `change` may be empty.
    RegionCells(const Region& region, const PowerMap& map, const PowerMap& baseline, const Layer& change);

    void add(const RegionCells& others);

    RegionFigures figures(const Region& region, const Measures& measures) const;

private:
    Layer power_, before_, change_, error_, by_tiles_, sinr_, rate_;
};

}  // namespace risray
