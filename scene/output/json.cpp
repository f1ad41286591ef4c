#include "scene/output/json.hpp"

#include <nlohmann/json.hpp>

#include "plugin/synthesis.hpp"
#include "scene/coverage/noise.hpp"
#include "scene/coverage/statistics.hpp"
#include "scene/patterns/complexity.hpp"
#include "scene/storage/result_folder.hpp"

namespace risray {
namespace {

constexpr int results_version = 1;

Json document(const Messages& warnings) {
    return {{"version", results_version}, {"risray", RISRAY_VERSION}, {"warnings", warnings.lines()}};
}

Json document(Messages warnings, const Scene& scene) {
    warnings.add(scene.warnings);
    Json json = document(warnings);
    json["frequency_hz"] = scene.frequency;
    json["tolerance_db"] = scene.propagation.tolerance_db;
    json["floor_dbm"] = floor_dbm(scene);
    return json;
}

// To a micrometre, which hides the receiver's nudge.
Json position(const Vec3& point) {
    const auto round = [](double metres) { return std::round(metres * 1e6) / 1e6 + 0.0; };
    return {round(point.x), round(point.y), round(point.z)};
}

Json cells_json(const std::vector<Complex>& cells) {
    Json json;
    for (const Complex cell : cells) {
        json["resistance"].push_back(cell.real());
        json["reactance"].push_back(cell.imag());
    }
    return json;
}

Json tile_json(const TilePattern& pattern) {
    const SurfaceSummary& summary = pattern.tile.surface->summary();
    Json json{{"name", pattern.tile.name},
              {"profile", pattern.tile.profile_type},
              {"size_m", {summary.size.y, summary.size.x}},
              {"period_m", summary.period ? Json(*summary.period) : Json()},
              {"incidence_deg", degrees(pattern.wave.incidence)},
              {"azimuth_deg", degrees(pattern.wave.azimuth)},
              {"polarization", pattern.wave.polarization == Polarization::te ? "te" : "tm"},
              {"reflected_fraction", pattern.scattering.reflected_fraction},
              {"truncation_order", pattern.scattering.truncation_order},
              {"truncation_error", pattern.scattering.truncation_error},
              {"harmonics", Json::array()}};
    for (std::size_t i = 0; const Harmonic& harmonic : pattern.scattering.harmonics) {
        json["harmonics"].push_back(
            {{"order", harmonic.order},
             {"angle_deg", pattern.harmonic_angles_deg[i++]},
             {"magnitude", std::sqrt(squared_norm(harmonic.field))},
             {"phase_deg", degrees(std::arg(harmonic.copolar))},
             {"power_fraction", harmonic.power_fraction},
             {"direction", {harmonic.direction.x, harmonic.direction.y, harmonic.direction.z}}});
    }
    json["pattern"] = {{"angle_deg", pattern.angle_deg}, {"rcs_dbsm", pattern.rcs_dbsm}};
    if (!summary.cells.empty()) json["cells"] = cells_json(summary.cells);
    if (const std::optional<Complexity> needs = complexity_of(summary)) {
        json["complexity"] = {{"needs_gain", needs->needs_gain},
                              {"needs_loss", needs->needs_loss},
                              {"min_reactance", needs->min_reactance},
                              {"max_reactance", needs->max_reactance}};
    }
    return json;
}

Json path_json(const Path& path) {
    Json json{{"power_dbm", path.power_dbm},
              {"phase_deg", path.phase_deg},
              {"delay_ns", path.delay_ns},
              {"departure_azimuth_deg", path.departure.azimuth_deg},
              {"departure_elevation_deg", path.departure.elevation_deg},
              {"arrival_azimuth_deg", path.arrival.azimuth_deg},
              {"arrival_elevation_deg", path.arrival.elevation_deg},
              {"interactions", Json::array()}};
    for (const PathPoint& point : path.interactions) {
        json["interactions"].push_back(
            {{"kind", point.kind}, {"name", point.name}, {"position", position(point.position)}});
    }
    return json;
}

Json link_json(const Link& link) {
    Json json{{"transmitter", link.transmitter},
              {"receiver", link.receiver},
              {"coherent_dbm", link.coherent_dbm},
              {"incoherent_dbm", link.incoherent_dbm},
              {"ris_dbm", link.ris_dbm},
              {"delay_spread_ns", link.delay_spread_ns},
              {"best_server", link.best_server},
              {"error_db", link.error_db},
              {"coherent_error_db", link.coherent_error_db},
              {"remainder_dbm", link.remainder_dbm}};
    if (link.quality) {
        json["noise_dbm"] = link.quality->noise_dbm;
        json["snr_db"] = link.quality->snr_db;
        json["sinr_db"] = link.quality->sinr_db;
        json["rate_mbps"] = link.quality->rate_mbps;
    }
    for (const ResponsePoint& point : link.response) {
        json["response"]["frequency_hz"].push_back(point.frequency);
        json["response"]["coherent_dbm"].push_back(point.coherent_dbm);
        json["response"]["phase_deg"].push_back(point.phase_deg);
        json["response"]["ris_dbm"].push_back(point.ris_dbm);
    }
    json["remainder"] = {{"delay_ns", Json::array()}, {"power_dbm", Json::array()}};
    for (const RemainderTap& tap : link.remainder) {
        json["remainder"]["delay_ns"].push_back(tap.delay_ns);
        json["remainder"]["power_dbm"].push_back(tap.power_dbm);
    }
    json["paths"] = Json::array();
    for (const Path& path : link.paths) json["paths"].push_back(path_json(path));
    return json;
}

Json figures_json(const RegionFigures& f) {
    return {{"area_m2", f.area_m2},
            {"coverage_fraction", f.coverage_fraction},
            {"median_dbm", f.power_dbm.median},
            {"p5_dbm", f.power_dbm.fifth},
            {"median_sinr_db", f.sinr_db.median},
            {"p5_sinr_db", f.sinr_db.fifth},
            {"median_rate_mbps", f.rate_mbps.median},
            {"p5_rate_mbps", f.rate_mbps.fifth},
            {"coverage_gain", f.coverage_gain},
            {"median_gain_db", f.median_gain_db},
            {"worse_area_m2", f.worse_area_m2},
            {"ris_mean_dbm", f.ris_mean_dbm},
            {"ris_max_dbm", f.ris_max_dbm},
            {"median_error_db", f.median_error_db},
            {"p95_error_db", f.p95_error_db},
            {"coverage_error", f.coverage_error}};
}

Json grid_json(const MapGrid& grid) {
    return {{"area", {{grid.corner.x, grid.corner.y}, {grid.far_corner().x, grid.far_corner().y}}},
            {"height_m", grid.height},
            {"cell_m", grid.cell},
            {"samples", grid.samples},
            {"rows", grid.rows},
            {"columns", grid.columns},
            {"combine", grid.combine == Combine::coherent ? "coherent" : "incoherent"}};
}

}  // namespace

JsonDocument::JsonDocument(Json json) : json_(std::make_shared<const Json>(std::move(json))) {}

JsonDocument to_json(const PatternResults& results) {
    Json json = document(results.warnings);
    for (const TilePattern& pattern : results.patterns) json["ris"].push_back(tile_json(pattern));
    return JsonDocument(std::move(json));
}

JsonDocument designs_json(const std::vector<Tile>& tiles) {
    Json json = document({});
    for (const Tile& tile : tiles) {
        const SurfaceSummary& summary = tile.surface->summary();
        const Design& design = *summary.synthesis;
        json["ris"].push_back({{"name", tile.name},
                               {"period_m", *summary.period},
                               {"cells", cells_json(summary.cells)},
                               {"efficiency", design.efficiency},
                               {"worst_efficiency", design.worst_efficiency},
                               {"tolerance", design.error},
                               {"mean_with_error", design.mean_with_error},
                               {"worst_with_error", design.worst_with_error},
                               {"caps_hold", design.caps_hold},
                               {"truncation_order", design.truncation_order},
                               {"truncation_error", design.truncation_error}});
    }
    return JsonDocument(std::move(json));
}

JsonDocument to_json(const LinkResults& results) {
    Json json = document(results.warnings);
    for (const Link& link : results.links) json["links"].push_back(link_json(link));
    return JsonDocument(std::move(json));
}

JsonDocument to_json(const PowerMap& map, const Scene& scene) {
    Json json = document(map.warnings, scene);
    const Distribution power(map.counted(LayerId::power));
    json["map"] = grid_json(map.grid);
    map.for_each_layer([&](const LayerKind& kind, const Layer& /*layer*/) { json["layers"].push_back(kind.name); });
    for (const Device& transmitter : scene.transmitters) json["transmitters"].push_back(transmitter.name);
    json["counted_cells"] = power.size();
    json["reached_fraction"] = power.share_at_least(-1e30);
    json["median_dbm"] = power.median();
    json["max_dbm"] = power.quantile(1);
    const Distribution errors = errors_above(floor_dbm(scene), map, map.counted_cells());
    json["median_error_db"] = errors.median();
    json["p95_error_db"] = errors.quantile(0.95);
    return JsonDocument(std::move(json));
}

JsonDocument to_json(const PlacementResults& results, const Messages& warnings, const Scene& placed) {
    Json json = document(warnings, placed);
    json["threshold_dbm"] = placed.placement->threshold_dbm;
    json["coverage_fraction"] = results.coverage_fraction;
    json["coverage_error"] = results.coverage_error;
    json["coverage_without_tiles"] = results.coverage_without_tiles;
    json["coverage_with_own_tiles"] = results.coverage_with_own_tiles.value_or(NAN);
    for (const PlacedTile& tile : results.chosen) {
        json["tiles"].push_back(
            {{"position", position(tile.position)}, {"normal", position(tile.normal)}, {"to", position(tile.target)}});
    }
    return JsonDocument(std::move(json));
}

JsonDocument to_json(const StudyResults& results, const Scene& scene) {
    std::vector<std::string> names;
    for (const VariantFigures& variant : results.variants) names.push_back(variant.name);
    const std::vector<std::string> folders = safe_file_names(names);
    Json json = document(results.warnings, scene);
    json["map"] = grid_json(*scene.map);
    json["threshold_dbm"] = results.threshold_dbm;
    json["baseline"] = results.variants[results.baseline].name;
    json["winner"] = results.variants[results.winner()].name;
    for (std::size_t i = 0; const VariantFigures& variant : results.variants) {
        const Hardware& hardware = variant.hardware;
        Json entry{{"name", variant.name},
                   {"folder", folders[i++]},
                   {"hardware",
                    {{"tiles", hardware.tiles}, {"area_m2", hardware.area_m2}, {"needs_gain", hardware.needs_gain}}}};
        entry.update(figures_json(variant.regions[0]));
        entry["regions"] = Json::array();
        for (const RegionFigures& region : std::span(variant.regions).subspan(1)) {
            entry["regions"]
                .emplace_back(Json{{"name", region.name}, {"keep_out", region.keep_out}})
                .update(figures_json(region));
        }
        json["variants"].push_back(entry);
    }
    return JsonDocument(std::move(json));
}

std::string JsonDocument::text() const { return json_->dump(1, ' ', false, Json::error_handler_t::replace) + "\n"; }

}  // namespace risray
