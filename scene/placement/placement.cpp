#include "scene/placement/placement.hpp"

#include <fmt/core.h>

#include <map>
#include <set>

#include "scene/maps/maps.hpp"
#include "scene/patterns/complexity.hpp"
#include "scene/placement/search.hpp"
#include "scene/results/statistics.hpp"

namespace risray {
namespace {

double coverage_of(const PowerMap& map, const Placement& placement) {
    return Distribution(map.counted(LayerId::power, placement.region)).share_at_least(placement.threshold_dbm);
}

// Tiles first take the names of those that they replace, which antennas may point at.
void give_names(const Scene& scene, std::vector<PlacedDevice>& devices) {
    std::set<std::string> taken;
    for (const Device& device : scene.transmitters) taken.insert(device.name);
    for (const Device& device : scene.receivers) taken.insert(device.name);
    for (const Repeater& repeater : scene.repeaters) taken.insert(repeater.service.name);
    for (const Tile& tile : scene.tiles) taken.insert(tile.name);
    const std::size_t inherited = scene.placement->tile ? std::min(scene.tiles.size(), devices.size()) : 0;
    for (std::size_t i = 0; i < inherited; ++i) devices[i].name = scene.tiles[i].name;
    for (std::size_t i = inherited, number = inherited; i < devices.size(); ++i) {
        do {
            devices[i].name = fmt::format("placed {}", ++number);
        } while (taken.contains(devices[i].name));
    }
}

void add_figures(const Scene& scene, const PowerMap& map, PlacementResults& results) {
    const Placement& placement = *scene.placement;
    results.coverage_fraction = coverage_of(map, placement);
    results.coverage_error = coverage_error(placement.threshold_dbm, map.counted(LayerId::power, placement.region),
                                            map.counted(LayerId::error, placement.region));
    results.warnings = map.warnings;
    for (std::size_t i = 0; placement.tile && i < results.chosen.size(); ++i) {
        results.needs_gain |= amplifies(*scene.tiles[i].surface);
        results.chosen[i].sticks_out_m = scene.tiles[i].sticks_out().value_or(NAN);
    }
    if (results.coverage_with_own_tiles.value_or(0) > results.coverage_fraction + results.coverage_error) {
        results.warnings.add(placement.where,
                             "the scene's own tiles cover more than the placed ones, which replace them; keep your "
                             "scene, or allow more tiles, walls or heights");
    }
}

}  // namespace

PlacedScene place_devices(const SceneFile& file, bool exhaustive, const Progress& progress, const Team& team) {
    const Scene& scene = file.scene();
    if (!scene.placement)
        throw InputError(scene.where, "the scene has no placement; add one, as in placement: {size: 0.3}");
    const Placement& placement = *scene.placement;
    std::vector<Variant> variants{{"none"}};
    if (!scene.tiles.empty()) variants.push_back({"own", scene.tiles});
    const std::vector<PowerMap> maps = compute_maps(scene, variants, progress, team, {.by_transmitter = true});
    const PowerMap& before = placement.tile ? maps.front() : maps.back();
    PlacementResults results{.kind = !placement.tile           ? "access point"
                                     : placement.tile->bracket ? "plate"
                                                               : "tile",
                             .threshold_dbm = placement.threshold_dbm,
                             .coverage_before = coverage_of(before, placement),
                             .coverage_without_tiles = coverage_of(maps[0], placement),
                             .settings = settings_of(scene)};
    if (maps.size() > 1) results.coverage_with_own_tiles = coverage_of(maps[1], placement);

    PlacementSearch(scene, before, progress, team).run(exhaustive, results);
    give_names(scene, results.chosen);
    SceneFile placed = file.with_placed(results.chosen);
    PowerMap map = results.chosen.empty() ? before : compute_map(placed.scene(), progress, team);
    if (!results.chosen.empty() && coverage_of(map, placement) <= results.coverage_before) {
        results.stopped_because =
            fmt::format("the best {} that the search found adds nothing on the full map", results.kind);
        results.chosen.clear();
        placed = file.with_placed({});
        map = before;
    }
    add_figures(placed.scene(), map, results);
    return {std::move(results), placed, std::move(map)};
}

std::vector<std::pair<std::string, std::size_t>> count_causes(const std::vector<DroppedPosition>& dropped) {
    std::map<std::string, std::size_t> counts;
    for (const DroppedPosition& position : dropped) ++counts[position.cause];
    std::vector<std::pair<std::string, std::size_t>> sorted(counts.begin(), counts.end());
    std::ranges::stable_sort(sorted, std::greater(), [](const auto& entry) { return entry.second; });
    return sorted;
}

}  // namespace risray
