#include "scene/study/comparison.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "scene/coverage/noise.hpp"
#include "scene/coverage/statistics.hpp"
#include "scene/patterns/complexity.hpp"

namespace risray {
namespace {

Hardware hardware_of(const std::vector<Tile>& tiles) {
    Hardware hardware{tiles.size()};
    std::set<std::string> kinds;
    for (const Tile& tile : tiles) {
        const SurfaceSummary& summary = tile.surface->summary();
        hardware.area_m2 += summary.size.x * summary.size.y;
        std::string kind = tile.profile_type;
        if (!summary.cells.empty()) kind += ", " + std::to_string(summary.cells.size()) + " cells per period";
        if (summary.states > 0) kind += " with " + std::to_string(summary.states) + " states";
        if (tile.recipe.tracks) kind += ", steered for each receiver";
        if (const std::optional<Complexity> needs = complexity_of(summary)) {
            hardware.needs_gain |= needs->needs_gain;
            kind += " (" + describe(*needs) + ")";
        }
        if (kinds.insert(kind).second) hardware.description += (kinds.size() > 1 ? "; " : "") + kind;
    }
    return hardware;
}

Percentiles percentiles(const Distribution& values) { return {values.quantile(0.05), values.median()}; }

RegionFigures region_figures(const Region& region, const PowerMap& map, const PowerMap& baseline, const Layer& change,
                             double threshold_dbm, double floor_dbm) {
    const std::vector<std::uint32_t> cells = map.counted_cells(region.outline);
    const double cell_area = square(map.grid.cell);
    const Distribution power(pick(map[LayerId::power], cells));
    const Distribution before(baseline.counted(LayerId::power, region.outline));
    RegionFigures figures{region.name, region.keep_out, cell_area * static_cast<double>(cells.size()),
                          power.share_at_least(threshold_dbm), percentiles(power)};
    if (map.has(LayerId::rate)) {
        figures.sinr_db = percentiles(Distribution(pick(map[LayerId::sinr], cells)));
        figures.rate_mbps = percentiles(Distribution(pick(map[LayerId::rate], cells)));
    }
    figures.coverage_gain = figures.coverage_fraction - before.share_at_least(threshold_dbm);
    figures.median_gain_db = power.median() - before.median();
    if (!change.empty())
        figures.worse_area_m2 =
            cell_area * static_cast<double>(std::ranges::count_if(cells, [&](auto cell) { return change[cell] < -1; }));
    const Distribution errors = errors_above(floor_dbm, map, cells);
    if (errors.size() > 0) {
        figures.median_error_db = errors.median();
        figures.p95_error_db = errors.quantile(0.95);
    }
    figures.coverage_error = coverage_error(threshold_dbm, map, cells);
    double total = 0;
    figures.ris_max_dbm = -INFINITY;
    for (const float dbm : pick(map[LayerId::ris], cells)) {
        total += from_db(dbm) / static_cast<double>(cells.size());
        figures.ris_max_dbm = std::max<double>(figures.ris_max_dbm, dbm);
    }
    figures.ris_mean_dbm = to_db(total);
    for (int percent = 0; percent <= 100; ++percent)
        figures.quantiles.push_back(static_cast<float>(power.quantile(percent / 100.0)));
    return figures;
}

}  // namespace

Layer power_change(const PowerMap& map, const PowerMap& baseline) {
    const MapGrid& a = map.grid;
    const MapGrid& b = baseline.grid;
    if (a.corner != b.corner || a.cell != b.cell || a.columns != b.columns || a.rows != b.rows) return {};
    Layer change(a.cell_count());
    std::ranges::transform(map[LayerId::power], baseline[LayerId::power], change.begin(), std::minus());
    return change;
}

VariantFigures figures_of(const Variant& variant, const PowerMap& map, const PowerMap& baseline,
                          const std::vector<Region>& regions, double threshold_dbm, double floor_dbm) {
    const Layer change = power_change(map, baseline);
    VariantFigures figures{variant.name,
                           hardware_of(variant.tiles),
                           {region_figures({"whole map"}, map, baseline, change, threshold_dbm, floor_dbm)}};
    for (const Region& region : regions)
        figures.regions.push_back(region_figures(region, map, baseline, change, threshold_dbm, floor_dbm));
    return figures;
}

StudyResults compare_variants(const StudyPlan& plan, const MapStore& store, const VariantVisitor& visit) {
    const Scene& scene = plan.scene();
    StudyResults results{{}, scene.study->baseline, scene.study->threshold_dbm};
    const PowerMap baseline = plan.load(results.baseline, store);
    std::map<std::string, std::vector<std::string>> warned;  // the variants of each warning
    for (std::size_t i = 0; i < plan.size(); ++i) {
        const StudyCase built = plan.build(i);
        PowerMap map = plan.load(i, store);
        results.variants.push_back(
            figures_of(built.variant, map, baseline, scene.regions, results.threshold_dbm, floor_dbm(*built.scene)));
        for (const std::string& line : map.warnings.lines()) warned[line].push_back(built.variant.name);
        for (const std::string& line : built.warnings.lines()) warned[line].push_back(built.variant.name);
        visit(i, built, std::move(map), baseline);
    }
    for (const auto& [line, variants] : warned) {
        const std::string others = variants.size() > 1 ? fmt::format(" and {} more", variants.size() - 1) : "";
        results.warnings.add(
            variants.size() == plan.size() ? line : fmt::format("{} (variant {}{})", line, variants[0], others));
    }
    for (const RegionFigures& region : results.variants[0].regions) {
        if (region.area_m2 == 0)
            results.warnings.add(scene.where, fmt::format("region '{}' holds no cell of the map", region.name));
    }
    return results;
}

std::size_t StudyResults::winner(bool without_gain) const {
    const auto merit = [&](const VariantFigures& variant) {
        const RegionFigures& whole = variant.regions[0];
        return std::tuple(!(without_gain && variant.hardware.needs_gain), whole.coverage_fraction,
                          -variant.hardware.area_m2, whole.power_dbm.fifth);
    };
    return std::ranges::max_element(variants, {}, merit) - variants.begin();
}

}  // namespace risray
