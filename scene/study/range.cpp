// Each figure is the variant's own coverage, plus the change at a sample of its cells.
#include "scene/study/range.hpp"

#include <map>
#include <set>

#include "scene/maps/estimates.hpp"
#include "scene/maps/maps.hpp"
#include "scene/parallel.hpp"
#include "scene/results/decibels.hpp"
#include "scene/results/statistics.hpp"
#include "scene/study/mounting_errors.hpp"

namespace risray {
namespace {

constexpr std::size_t sampled_cells = 1000;
constexpr double tolerance_factor = 2;  // a share of many cells needs less than each cell does

using Cells = std::vector<std::uint32_t>;

bool has_rough_walls(const Scene& scene) {
    return std::ranges::any_of(scene.objects, [&](const Object& object) {
        return object.material.scattering.value_or(scene.propagation.scattering) > 0;
    });
}

Scene with_the_other_walls(Scene scene) {
    const double scattering = has_rough_walls(scene) ? 0 : CoverageRange::roughness;
    for (Object& object : scene.objects) object.material.scattering = scattering;
    scene.propagation.tolerance_db *= tolerance_factor;
    return scene;
}

/// Square metres of coverage that other assumptions add.
struct Changes {
    double other_walls = 0;
    std::array<double, mounting_errors> mounted_off{};
    std::size_t cells = 0;
};

/// Only the exact paths are found again. The remainder stays as the map has it.
class MountingTrial {
public:
    MountingTrial(const Scene& scene, const Site& walls, const Variant& variant, const PowerMap& map, Cells cells,
                  double threshold_dbm)
        : scene_(scene),
          walls_(walls),
          tiles_(variant.tiles),
          threshold_(from_db(threshold_dbm)),
          cells_(std::move(cells)) {
        // Even the tiles' field in reverse would leave these covered.
        const auto field = [](float dbm) { return std::sqrt(from_db(dbm)); };
        std::erase_if(cells_, [&](std::uint32_t cell) {
            return field(map[LayerId::power][cell]) - 2 * field(map[LayerId::ris][cell]) >= std::sqrt(threshold_);
        });
        if (cells_.empty()) return;
        const PointPowers exact = exact_powers(tiles_);
        remainders_.assign(exact.size(), Layer(cells_.size()));
        for (std::size_t i = 0; i < cells_.size(); ++i) {
            const float dbm = map[LayerId::power][cells_[i]];
            covered_ += dbm >= threshold_dbm ? 1 : 0;
            if (!std::isfinite(dbm)) continue;
            const auto server = static_cast<std::size_t>(map[LayerId::best_server][cells_[i]]);
            remainders_[server][i] = static_cast<float>(from_db(dbm)) - exact[server][i];
        }
    }

    int cells_gained(std::size_t error) const {
        if (cells_.empty()) return 0;
        const PointPowers exact = exact_powers(mounted_off(tiles_, error));
        int covered = 0;
        for (std::size_t i = 0; i < cells_.size(); ++i) {
            float best = 0;
            for (std::size_t from = 0; from < exact.size(); ++from)
                best = std::max(best, exact[from][i] + remainders_[from][i]);
            covered += best >= threshold_ ? 1 : 0;
        }
        return covered - covered_;
    }

private:
    PointPowers exact_powers(const std::vector<Tile>& tiles) const {
        return estimate_powers(scene_, walls_, {scene_.transmitters, {{"", tiles}}}, cells_)[0];
    }

    const Scene& scene_;
    const Site& walls_;
    const std::vector<Tile>& tiles_;
    double threshold_;
    Cells cells_;
    PointPowers remainders_;  // the map knows only that of each cell's strongest transmitter
    int covered_ = 0;
};

// `maps` are those of the variants, which share the scene's geometry.
void add_changes(const Scene& scene, const std::vector<Variant>& variants, const std::vector<PowerMap>& maps,
                 double threshold_dbm, std::span<Changes> changes, const Progress& progress) {
    const Cells counted = maps[0].counted_cells();
    const Cells cells = sample_of(counted, sampled_cells);
    const double area = square(scene.map->cell) * static_cast<double>(counted.size());
    const auto covered_area = [&](const PowerMap& map) {
        return area * Distribution(pick(map[LayerId::power], cells)).share_at_least(threshold_dbm);
    };
    const std::vector<PowerMap> others = compute_maps(
        with_the_other_walls(scene), variants,
        [&](const std::string& stage, double share) { progress("other walls: " + stage, share); }, {}, {cells});
    const Site walls(scene);
    for (std::size_t i = 0; i < variants.size(); ++i) {
        changes[i].cells += cells.size();
        changes[i].other_walls += covered_area(others[i]) - covered_area(maps[i]);
        if (variants[i].tiles.empty()) continue;
        const MountingTrial trial(scene, walls, variants[i], maps[i], cells, threshold_dbm);
        parallel_for(mounting_errors, [&](std::size_t error) {
            progress("mounting errors", static_cast<double>(error) / mounting_errors);
            changes[i].mounted_off[error] += area * trial.cells_gained(error) / static_cast<double>(cells.size());
        });
    }
}

CoverageRange range_of(const VariantFigures& variant, const Changes& changes, bool is_rough) {
    const RegionFigures& whole = variant.regions[0];
    const auto with = [&](double area) { return std::clamp(whole.coverage_fraction + area / whole.area_m2, 0.0, 1.0); };
    CoverageRange range{with(is_rough ? changes.other_walls : 0), with(is_rough ? 0 : changes.other_walls)};
    range.cells = changes.cells;
    if (variant.hardware.tiles == 0) return range;
    range.turned = with(std::ranges::min(std::span(changes.mounted_off).first(mounting_errors / 2)));
    range.shifted = with(std::ranges::min(std::span(changes.mounted_off).last(mounting_errors / 2)));
    return range;
}

}  // namespace

void add_ranges(const StudyPlan& plan, const MapStore& store, StudyResults& results, const Progress& progress) {
    if (!plan.study().has_range) return;
    std::map<std::string, std::vector<std::pair<std::size_t, StudyCase>>> by_setting;
    for (const std::size_t i :
         std::set{results.baseline, results.recommended(), results.rival().value_or(results.baseline)}) {
        StudyCase built = plan.build(i);
        by_setting[built.setting].emplace_back(i, built);
    }
    for (const auto& [setting, cases] : by_setting) {
        std::vector<Variant> variants;
        for (const auto& [index, built] : cases) variants.push_back(built.variant);
        std::vector<Changes> changes(cases.size());
        for (std::size_t floor = 0; floor < plan.floors(); ++floor) {
            std::vector<PowerMap> maps;
            for (const auto& [index, built] : cases) maps.push_back(plan.load(index, floor, store));
            add_changes(*plan.on_floor(cases[0].second, floor), variants, maps, results.threshold_dbm, changes,
                        progress);
        }
        for (std::size_t i = 0; const auto& [index, built] : cases)
            results.variants[index].range =
                range_of(results.variants[index], changes[i++], has_rough_walls(*built.scene));
    }
}

}  // namespace risray
