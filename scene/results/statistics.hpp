#pragma once

#include "scene/results/map_results.hpp"
#include "scene/results/power_map.hpp"

namespace risray {

/// The sorted values of some cells. Cells without a path count, as minus infinity.
class Distribution {
public:
    explicit Distribution(Layer values);

    std::size_t size() const { return sorted_.size(); }
    /// Interpolated between ranks, as NumPy does. Minus infinity if there are no cells.
    double quantile(double share) const;
    double median() const { return quantile(0.5); }
    double share_at_least(double threshold) const;
    /// Of the cells that have a path.
    Distribution reached() const;

private:
    Layer sorted_;
};

/// The estimated errors of those cells that are above the floor.
Distribution errors_above(double floor_dbm, const Layer& power, const Layer& error);

/// How far the share of the cells at or above a threshold would move if all of them were off by their error, one way.
double coverage_error(double threshold_dbm, const Layer& power, const Layer& error);

MapSettings settings_of(const Scene& scene);
MapSummary summary_of(const PowerMap& map, const Scene& scene);

/// At most `count` of the cells, spread evenly and in order.
std::vector<std::uint32_t> sample_of(const std::vector<std::uint32_t>& cells, std::size_t count);

}  // namespace risray
