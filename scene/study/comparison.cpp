#include "scene/study/comparison.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "scene/results/noise.hpp"
#include "scene/results/statistics.hpp"
#include "scene/study/figures.hpp"
#include "scene/study/hardware.hpp"

namespace risray {
namespace {

Layer power_change(const PowerMap& map, const PowerMap& baseline) {
    const MapGrid& a = map.grid;
    const MapGrid& b = baseline.grid;
    if (a.corner != b.corner || a.cell != b.cell || a.columns != b.columns || a.rows != b.rows) return {};
    Layer change(a.cell_count());
    std::ranges::transform(map[LayerId::power], baseline[LayerId::power], change.begin(), std::minus());
    return change;
}

/// Says each warning once, with the variants that it is about.
class VariantWarnings {
public:
    void add(const Messages& messages, const std::string& variant) {
        for (const std::string& line : messages.lines()) {
            std::vector<std::string>& variants = variants_[line];
            if (variants.empty() || variants.back() != variant) variants.push_back(variant);
        }
    }

    Messages gathered(std::size_t total) const {
        Messages all;
        for (const auto& [line, variants] : variants_) {
            const std::string others = variants.size() > 1 ? fmt::format(" and {} more", variants.size() - 1) : "";
            all.add(variants.size() == total ? line : fmt::format("{} (variant {}{})", line, variants[0], others));
        }
        return all;
    }

private:
    std::map<std::string, std::vector<std::string>> variants_;
};

Messages doubts_about(const Scene& scene, const ComparedMap& compared, const PowerMap& baseline) {
    Messages doubts = compared.map.warnings;
    if (compared.map.grid.height != baseline.grid.height) {
        doubts.add(scene.where,
                   "the map is at another height than the baseline's, so its gains compare two floors; to give each "
                   "its own baseline, list the heights under the study's 'floors'");
    }
    return doubts;
}

}  // namespace

StudyResults compare_variants(const StudyPlan& plan, const MapStore& store,
                              const std::function<void(ComparedMap)>& visit) {
    const Scene& scene = plan.scene();
    const Study& study = plan.study();
    const std::shared_ptr<const Scene> baseline_scene = plan.on_floor(plan.build(study.baseline), 0);
    StudyResults results{{},
                         study.baseline,
                         study.threshold_dbm,
                         {},
                         settings_of(scene.map && study.floors.empty() ? scene : *baseline_scene)};
    std::vector<Region> regions{{"whole map"}};
    regions.insert(regions.end(), scene.regions.begin(), scene.regions.end());
    VariantWarnings warnings;
    PowerMap baseline;
    for (std::size_t i = 0; i < plan.size(); ++i) {
        const StudyCase built = plan.build(i);
        const Measures measures{study.threshold_dbm, floor_dbm(*built.scene), square(built.scene->map->cell)};
        VariantFigures& figures = results.variants.emplace_back(
            VariantFigures{built.variant.name, hardware_of(*built.scene, built.variant.tiles, *baseline_scene)});
        std::vector<RegionCells> pooled(regions.size());
        for (std::size_t floor = 0; floor < plan.floors(); ++floor) {
            if (i == 0 || plan.floors() > 1) baseline = plan.load(study.baseline, floor, store);
            ComparedMap compared{i, floor, plan.on_floor(built, floor), built.variant, plan.load(i, floor, store)};
            compared.change = power_change(compared.map, baseline);
            if (!study.floors.empty()) figures.floors.push_back({study.floors[floor].name, study.floors[floor].height});
            for (std::size_t region = 0; region < regions.size(); ++region) {
                const RegionCells cells(regions[region], compared.map, baseline, compared.change);
                pooled[region].add(cells);
                if (!study.floors.empty())
                    figures.floors.back().regions.push_back(cells.figures(regions[region], measures));
            }
            warnings.add(doubts_about(scene, compared, baseline), figures.name);
            visit(std::move(compared));
        }
        for (std::size_t region = 0; region < regions.size(); ++region)
            figures.regions.push_back(pooled[region].figures(regions[region], measures));
        warnings.add(built.warnings, figures.name);
    }
    results.warnings = warnings.gathered(plan.size());
    for (const RegionFigures& region : results.variants[0].regions) {
        if (region.area_m2 > 0) continue;
        results.warnings.add(
            scene.where,
            fmt::format("region '{}' holds no cell of the map, so it has no figures; check its corners", region.name));
    }
    return results;
}

}  // namespace risray
