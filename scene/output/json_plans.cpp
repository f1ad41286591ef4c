// Studies and placements.
#include "scene/output/json_parts.hpp"
#include "scene/output/study_folders.hpp"
#include "scene/placement/placement.hpp"

namespace risray {
namespace {

Json figures_json(const RegionFigures& f) {
    return {{"area_m2", f.area_m2},
            {"coverage_fraction", f.coverage_fraction},
            {"coverage_error", f.coverage_error},
            {"coverage_gain", f.coverage_gain},
            {"median_cell_gain_db", f.median_cell_gain_db},
            {"better_area_m2", f.better_area_m2},
            {"worse_area_m2", f.worse_area_m2},
            {"median_dbm", f.power_dbm.median},
            {"p5_dbm", f.power_dbm.fifth},
            {"median_gain_db", f.median_gain_db},
            {"median_sinr_db", f.sinr_db.median},
            {"p5_sinr_db", f.sinr_db.fifth},
            {"median_rate_mbps", f.rate_mbps.median},
            {"p5_rate_mbps", f.rate_mbps.fifth},
            {"ris_mean_dbm", f.ris_mean_dbm},
            {"ris_max_dbm", f.ris_max_dbm},
            {"median_error_db", f.median_error_db},
            {"p95_error_db", f.p95_error_db}};
}

Json with_figures(Json entry, const std::vector<RegionFigures>& regions) {
    entry.update(figures_json(regions[0]));
    entry["regions"] = Json::array();
    for (const RegionFigures& region : std::span(regions).subspan(1))
        entry["regions"]
            .emplace_back(Json{{"name", region.name}, {"keep_out", region.keep_out}})
            .update(figures_json(region));
    return entry;
}

Json hardware_json(const Hardware& hardware) {
    Json json{{"tiles", hardware.tiles},
              {"area_m2", hardware.area_m2},
              {"needs_gain", hardware.needs_gain},
              {"plates", hardware.plates},
              {"transmitters", hardware.transmitters},
              {"repeaters", hardware.repeaters},
              {"removed", hardware.removed},
              {"fittings", Json::array()}};
    for (const Fitting& fitting : hardware.fittings) {
        json["fittings"].push_back({{"kind", fitting.kind},
                                    {"name", fitting.name},
                                    {"position", point_json(fitting.position)},
                                    {"facing", point_json(fitting.facing)},
                                    {"wall", fitting.wall},
                                    {"sticks_out_m", fitting.sticks_out_m}});
    }
    return json;
}

Json range_json(const CoverageRange& range) {
    return {{"smooth_walls", range.smooth_walls},
            {"rough_walls", range.rough_walls},
            {"turned", range.turned},
            {"shifted", range.shifted},
            {"cells", range.cells}};
}

Json placed_json(const PlacedDevice& device) {
    Json json{{"name", device.name}, {"position", point_json(device.position)}, {"normal", point_json(device.normal)}};
    if (device.source.empty()) return json;
    json.update({{"to", point_json(device.target)}, {"source", device.source}, {"sticks_out_m", device.sticks_out_m}});
    return json;
}

}  // namespace

JsonDocument to_json(const PlacementResults& results, const Messages& read) {
    Json json = document(results.warnings, read, results.settings);
    json.update({{"threshold_dbm", results.threshold_dbm},
                 {"coverage_fraction", results.coverage_fraction},
                 {"coverage_error", results.coverage_error},
                 {"coverage_before", results.coverage_before},
                 {"coverage_without_tiles", results.coverage_without_tiles},
                 {"coverage_with_own_tiles", results.coverage_with_own_tiles.value_or(NAN)},
                 {"needs_gain", results.needs_gain},
                 {"stopped_because", results.stopped_because.empty() ? Json() : Json(results.stopped_because)},
                 {"tiles", Json::array()},
                 {"access_points", Json::array()},
                 {"dropped", Json::array()}});
    for (const PlacedDevice& device : results.chosen)
        json[device.source.empty() ? "access_points" : "tiles"].push_back(placed_json(device));
    for (const auto& [cause, count] : count_causes(results.dropped))
        json["dropped"].push_back({{"cause", cause}, {"positions", count}});
    return JsonDocument(std::move(json));
}

JsonDocument to_json(const StudyResults& results, const Messages& read) {
    std::vector<std::string> names;
    std::vector<std::string> floors;
    for (const VariantFigures& variant : results.variants) names.push_back(variant.name);
    for (const FloorFigures& floor : results.variants[0].floors) floors.push_back(floor.name);
    const StudyFolders folders(names, floors);
    Json json = document(results.warnings, read, results.settings);
    json.update({{"map", grid_json(results.settings)},
                 {"threshold_dbm", results.threshold_dbm},
                 {"baseline", names[results.baseline]},
                 {"winner", names[results.winner()]},
                 {"recommended", names[results.recommended()]}});
    for (const std::size_t i : results.tied()) json["tied"].push_back(names[i]);
    for (std::size_t i = 0; i < names.size(); ++i) {
        const VariantFigures& variant = results.variants[i];
        Json entry = with_figures({{"name", variant.name},
                                   {"folder", folders.of_map(i, 0).string()},
                                   {"hardware", hardware_json(variant.hardware)}},
                                  variant.regions);
        entry["range"] = variant.range ? range_json(*variant.range) : Json();
        entry["floors"] = Json::array();
        for (std::size_t number = 0; const FloorFigures& floor : variant.floors) {
            entry["floors"].push_back(with_figures(
                {{"name", floor.name}, {"height_m", floor.height}, {"folder", folders.of_map(i, number++).string()}},
                floor.regions));
        }
        json["variants"].push_back(std::move(entry));
    }
    return JsonDocument(std::move(json));
}

}  // namespace risray
