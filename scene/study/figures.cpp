#include "scene/study/figures.hpp"

#include <algorithm>

#include "scene/results/decibels.hpp"
#include "scene/results/statistics.hpp"

namespace risray {
namespace {

constexpr double clear_gain_db = 3;
constexpr double clear_loss_db = 1;

Percentiles percentiles(const Distribution& values) { return {values.quantile(0.05), values.median()}; }

}  // namespace

RegionCells::RegionCells(const Region& region, const PowerMap& map, const PowerMap& baseline, const Layer& change)
    : before_(baseline.counted(LayerId::power, region.outline)) {
    const std::vector<std::uint32_t> cells = map.counted_cells(region.outline);
    const auto within = [&](const Layer& layer) { return layer.empty() ? layer : pick(layer, cells); };
    power_ = within(map[LayerId::power]);
    error_ = within(map[LayerId::error]);
    by_tiles_ = within(map[LayerId::ris]);
    sinr_ = within(map[LayerId::sinr]);
    rate_ = within(map[LayerId::rate]);
    change_ = within(change);
    std::ranges::replace_if(change_, [](float db) { return std::isnan(db); }, 0);  // no path, before or after
}

void RegionCells::add(const RegionCells& others) {
    using Cells = RegionCells;
    for (const auto layer : {&Cells::power_, &Cells::before_, &Cells::change_, &Cells::error_, &Cells::by_tiles_,
                             &Cells::sinr_, &Cells::rate_})
        (this->*layer).insert((this->*layer).end(), (others.*layer).begin(), (others.*layer).end());
}

RegionFigures RegionCells::figures(const Region& region, const Measures& measures) const {
    const auto area_of = [&](auto count) { return measures.cell_area * static_cast<double>(count); };
    const Distribution power(power_);
    const Distribution before(before_);
    RegionFigures figures{region.name, region.keep_out, area_of(power_.size()),
                          power.share_at_least(measures.threshold_dbm), percentiles(power)};
    if (!rate_.empty()) {
        figures.sinr_db = percentiles(Distribution(sinr_));
        figures.rate_mbps = percentiles(Distribution(rate_));
    }
    figures.coverage_gain = figures.coverage_fraction - before.share_at_least(measures.threshold_dbm);
    figures.median_gain_db = power.median() - before.median();
    if (!change_.empty()) {
        figures.median_cell_gain_db = Distribution(change_).median();
        figures.better_area_m2 = area_of(std::ranges::count_if(change_, [](float db) { return db >= clear_gain_db; }));
        figures.worse_area_m2 = area_of(std::ranges::count_if(change_, [](float db) { return db < -clear_loss_db; }));
    }
    if (const Distribution errors = errors_above(measures.floor_dbm, power_, error_); errors.size() > 0) {
        figures.median_error_db = errors.median();
        figures.p95_error_db = errors.quantile(0.95);
    }
    figures.coverage_error = coverage_error(measures.threshold_dbm, power_, error_);
    double total = 0;
    figures.ris_max_dbm = -INFINITY;
    for (const float dbm : by_tiles_) {
        total += from_db(dbm) / static_cast<double>(by_tiles_.size());
        figures.ris_max_dbm = std::max<double>(figures.ris_max_dbm, dbm);
    }
    figures.ris_mean_dbm = to_db(total);
    for (int percent = 0; percent <= 100; ++percent)
        figures.quantiles.push_back(static_cast<float>(power.quantile(percent / 100.0)));
    return figures;
}

}  // namespace risray
