// The frame of every document, and links and maps.
#include "scene/output/json_parts.hpp"

namespace risray {
namespace {

constexpr int results_version = 1;

Json path_json(const Path& path) {
    Json json{{"power_dbm", path.power_dbm},
              {"phase_deg", path.phase_deg},
              {"delay_ns", path.delay_ns},
              {"departure_azimuth_deg", path.departure.azimuth_deg},
              {"departure_elevation_deg", path.departure.elevation_deg},
              {"arrival_azimuth_deg", path.arrival.azimuth_deg},
              {"arrival_elevation_deg", path.arrival.elevation_deg},
              {"doppler_hz", path.doppler_hz},
              {"interactions", Json::array()}};
    for (const PathPoint& point : path.interactions) {
        json["interactions"].push_back(
            {{"kind", point.kind}, {"name", point.name}, {"position", point_json(point.position)}});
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
              {"remainder_dbm", link.remainder_dbm},
              {"repeater_dbm", link.repeater_dbm},
              {"transmitter_position", point_json(link.transmitter_position)},
              {"receiver_position", point_json(link.receiver_position)}};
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

}  // namespace

JsonDocument::JsonDocument(Json json) : json_(std::make_shared<const Json>(std::move(json))) {}

Json document(Messages warnings, const Messages& read) {
    warnings.add(read);
    return {{"version", results_version}, {"risray", RISRAY_VERSION}, {"warnings", warnings.lines()}};
}

Json document(const Messages& warnings, const Messages& read, const MapSettings& settings) {
    Json json = document(warnings, read);
    json.update({{"frequency_hz", settings.frequency},
                 {"tolerance_db", settings.tolerance_db},
                 {"floor_dbm", settings.floor_dbm}});
    return json;
}

// To a micrometre, which hides the receiver's nudge.
Json point_json(const Vec3& point) {
    const auto round = [](double metres) { return std::round(metres * 1e6) / 1e6 + 0.0; };
    return {round(point.x), round(point.y), round(point.z)};
}

Json grid_json(const MapSettings& settings) {
    const Vec2 far = settings.corner + settings.cell * Vec2{1.0 * settings.columns, 1.0 * settings.rows};
    return {{"area", {{settings.corner.x, settings.corner.y}, {far.x, far.y}}},
            {"height_m", settings.height},
            {"cell_m", settings.cell},
            {"samples", settings.samples},
            {"rows", settings.rows},
            {"columns", settings.columns},
            {"combine", settings.coherent ? "coherent" : "incoherent"},
            {"above_ground", settings.above_ground},
            {"crs", settings.coordinate_system.empty() ? Json() : Json(settings.coordinate_system)}};
}

JsonDocument to_json(const LinkResults& results, const Messages& read) {
    Json json = document(results.warnings, read);
    for (const Link& link : results.links) json["links"].push_back(link_json(link));
    return JsonDocument(std::move(json));
}

JsonDocument to_json(const MapSummary& map, const Messages& warnings, const Messages& read) {
    Json json = document(warnings, read, map.settings);
    json.update({{"map", grid_json(map.settings)},
                 {"layers", map.layers},
                 {"transmitters", map.transmitters},
                 {"counted_cells", map.counted_cells},
                 {"counts_indoors", map.counts_indoors},
                 {"reached_fraction", map.reached_fraction},
                 {"median_dbm", map.median_dbm},
                 {"max_dbm", map.max_dbm},
                 {"median_error_db", map.median_error_db},
                 {"p95_error_db", map.p95_error_db}});
    return JsonDocument(std::move(json));
}

std::string JsonDocument::text() const { return json_->dump(1, ' ', false, Json::error_handler_t::replace) + "\n"; }

}  // namespace risray
