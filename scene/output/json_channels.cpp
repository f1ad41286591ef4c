// Channels and routes.
#include "scene/output/channel_files.hpp"
#include "scene/output/json_parts.hpp"

namespace risray {
namespace {

Json ports_json(const std::vector<Port>& ports) {
    Json json = Json::array();
    for (const Port& port : ports)
        json.push_back({{"device", port.device}, {"number", port.number}, {"position", point_json(port.position)}});
    return json;
}

}  // namespace

JsonDocument to_json(const Channel& channel, const Messages& read) {
    Json json = document(channel.warnings, read);
    for_each_array(channel, [&](const char* name, const auto& tensor) { json["shapes"][name] = tensor.shape; });
    json["receiving_ports"] = ports_json(channel.receiving_ports);
    json["sending_ports"] = ports_json(channel.sending_ports);
    json["tiles"] = Json::array();
    if (!channel.elements) return JsonDocument(std::move(json));
    json["error"] = channel.elements->error;
    for (const ElementGrid& grid : channel.elements->grids) {
        json["tiles"].push_back({{"name", grid.tile},
                                 {"first", grid.first},
                                 {"rows", grid.rows},
                                 {"columns", grid.columns},
                                 {"load", grid.load},
                                 {"states", states_json(grid.states)}});
    }
    return JsonDocument(std::move(json));
}

JsonDocument to_json(const RouteResults& results, const Messages& read) {
    Json json = document(results.warnings, read);
    for (const RouteLevels& levels : results.routes) {
        json["routes"].push_back({{"route", levels.route},
                                  {"transmitter", levels.transmitter},
                                  {"distance_m", levels.distance_m},
                                  {"no_tiles_dbm", levels.no_tiles_dbm},
                                  {"fixed_dbm", levels.fixed_dbm},
                                  {"tracking_dbm", levels.tracking_dbm},
                                  {"error_db", levels.error_db}});
    }
    return JsonDocument(std::move(json));
}

}  // namespace risray
