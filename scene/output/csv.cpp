#include "scene/output/csv.hpp"

#include <fmt/core.h>

#include "scene/output/text.hpp"

namespace risray {
namespace {

std::string numbers(std::initializer_list<double> values) {
    std::string cells;
    for (const double value : values) cells += "," + fixed(value, 4, "");
    return cells;
}

std::string names_of(const Link& link) { return csv_text(link.transmitter) + "," + csv_text(link.receiver); }

}  // namespace

std::string csv_text(const std::string& text) {
    std::string cell = text.find_first_of("=+-@\t\r") == 0 ? "\"'" : "\"";
    for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
    return cell + '"';
}

std::string links_csv(const LinkResults& results) {
    std::string text =
        "transmitter,receiver,best_server,paths,coherent_dbm,incoherent_dbm,ris_dbm,delay_spread_ns,"
        "noise_dbm,snr_db,sinr_db,rate_mbps,remainder_dbm,error_db,coherent_error_db,repeater_dbm,"
        "receiver_x_m,receiver_y_m,receiver_z_m\n";
    for (const Link& link : results.links) {
        const auto [noise, snr, sinr, rate] = link.quality.value_or(Quality{NAN, NAN, NAN, NAN});
        text += fmt::format(
            "{},{},{}{}\n", names_of(link), link.best_server, link.path_count,
            numbers({link.coherent_dbm, link.incoherent_dbm, link.ris_dbm, link.delay_spread_ns, noise, snr, sinr, rate,
                     link.remainder_dbm, link.error_db, link.coherent_error_db, link.repeater_dbm,
                     link.receiver_position.x, link.receiver_position.y, link.receiver_position.z}));
    }
    return text;
}

std::string paths_csv(const LinkResults& results) {
    std::string text =
        "transmitter,receiver,path,power_dbm,phase_deg,delay_ns,departure_azimuth_deg,departure_elevation_deg,"
        "arrival_azimuth_deg,arrival_elevation_deg,doppler_hz\n";
    for (const Link& link : results.links) {
        for (const Path& path : link.paths) {
            text += fmt::format("{},{}{}\n", names_of(link), csv_text(route_text(path)),
                                numbers({path.power_dbm, path.phase_deg, path.delay_ns, path.departure.azimuth_deg,
                                         path.departure.elevation_deg, path.arrival.azimuth_deg,
                                         path.arrival.elevation_deg, path.doppler_hz}));
        }
    }
    return text;
}

std::string response_csv(const LinkResults& results) {
    std::string text = "transmitter,receiver,frequency_hz,coherent_dbm,phase_deg,ris_dbm\n";
    for (const Link& link : results.links) {
        for (const ResponsePoint& point : link.response) {
            text += fmt::format("{},{:.0f}{}\n", names_of(link), point.frequency,
                                numbers({point.coherent_dbm, point.phase_deg, point.ris_dbm}));
        }
    }
    return text;
}

std::string map_csv(const PowerMap& map, const Scene& scene) {
    std::string text = "x_m,y_m,indoors";
    map.for_each_layer([&](const LayerKind& kind, const Layer& /*layer*/) { text.append(",").append(kind.name); });
    for (std::size_t cell = 0; cell < map.classes.size(); ++cell) {
        if (map.classes[cell] == CellClass::outside_polygon) continue;
        const Vec2 centre = map.grid.centre(cell);
        text += fmt::format("\n{:.12g},{:.12g},{}", centre.x, centre.y, map.classes[cell] == CellClass::indoors);
        for (const Layer& layer : map.layers) {
            if (layer.empty()) continue;
            const bool is_name = &layer == &map[LayerId::best_server] && std::isfinite(layer[cell]);
            text += "," + (is_name ? csv_text(scene.transmitters[static_cast<std::size_t>(layer[cell])].name)
                                   : fixed(layer[cell], 3, ""));
        }
    }
    return text + "\n";
}

}  // namespace risray
