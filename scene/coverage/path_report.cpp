#include "scene/coverage/path_report.hpp"

#include <fmt/core.h>

#include "scene/coverage/decibels.hpp"
#include "scene/coverage/power_sum.hpp"
#include "scene/fields/antenna_field.hpp"

namespace risray {
namespace {

// In the order of Interaction::Kind.
constexpr std::array<std::pair<const char*, const char*>, 3> kind_words{
    {{"reflection", "from"}, {"transmission", "through"}, {"diffraction", "at"}}};

// An antenna's null still needs a line that can be added up.
double finite_db(double power_ratio) { return to_db(std::max(power_ratio, 1e-30)); }

/// One route, followed from the antenna at its start.
struct Walk {
    double antenna_db;
    std::vector<PathPoint> points;
    std::vector<BudgetLine> losses;
};

Walk walk(const Scene& scene, const Medium& medium, const Route& route, const Antenna& antenna, int port) {
    Ray ray{route.departure, antenna_field(antenna, port, route.departure)};
    Walk result{finite_db(squared_norm(ray.field))};
    for (const Interaction& interaction : route.interactions) {
        const double before = squared_norm(ray.field);
        medium.interact(route, interaction, ray);
        const Object& object = scene.objects[medium.world().panes()[interaction.pane].object];
        const auto [kind, preposition] = kind_words[static_cast<int>(interaction.kind)];
        result.points.push_back({kind, object.name, interaction.point + medium.world().origin()});
        result.losses.push_back({fmt::format("{} {} {} ({})", kind, preposition, object.name, object.material.name),
                                 before > 0 ? finite_db(squared_norm(ray.field) / before) : 0});
    }
    return result;
}

BudgetLine free_space(const Medium& medium, const char* which, double distance) {
    return {fmt::format("free space{}, {:.2f} m", which, distance), to_db(square(medium.aperture_length() / distance))};
}

}  // namespace

Path describe_path(const Scene& scene, const Medium& medium, const Arrival& arrival, const Device& receiver) {
    const Device& transmitter = scene.transmitters[arrival.transmitter];
    const int port = std::norm(arrival.amplitude[1]) > std::norm(arrival.amplitude[0]) ? 1 : 0;
    const Walk out = walk(scene, medium, *arrival.route, transmitter.antenna, 0);
    Path path{transmitter.power_dbm + to_db(power(arrival.amplitude)), degrees(std::arg(arrival.amplitude[port])),
              arrival.length / speed_of_light * 1e9, out.points};

    path.amplitude = arrival.amplitude;
    path.departure = {azimuth_deg(arrival.route->departure), elevation_deg(arrival.route->departure)};
    path.arrival = {azimuth_deg(arrival.source_direction()), elevation_deg(arrival.source_direction())};

    std::vector<BudgetLine>& budget = path.budget;
    budget = {{"transmit power", transmitter.power_dbm},
              {"transmit antenna gain", out.antenna_db},
              free_space(medium, arrival.tile == no_index ? "" : " to the tile", arrival.route->length)};
    budget.insert(budget.end(), out.losses.begin(), out.losses.end());
    const std::size_t remainder = budget.size();
    if (arrival.tile == no_index) {
        budget.push_back({"polarization mismatch"});
        budget.push_back({"receive antenna gain",
                          finite_db(squared_norm(antenna_field(receiver.antenna, port, -arrival.route->arrival)))});
    } else {
        const Tile& tile = scene.tiles[arrival.tile];
        const Walk back = walk(scene, medium, *arrival.outgoing, receiver.antenna, port);
        path.interactions.push_back({"ris", tile.panel.empty() ? tile.name : tile.panel, tile.position});
        path.interactions.insert(path.interactions.end(), back.points.rbegin(), back.points.rend());
        budget.push_back({tile.panel.empty() ? fmt::format("gain of tile {} ({})", tile.name, tile.profile_type)
                                             : "gain of panel " + tile.panel});
        budget.push_back(free_space(medium, " from the tile", arrival.outgoing->length));
        budget.insert(budget.end(), back.losses.rbegin(), back.losses.rend());
        budget.push_back({"receive antenna gain", back.antenna_db});
    }
    double listed = 0;
    for (const BudgetLine& line : budget) listed += line.db;
    budget[remainder].db = path.power_dbm - listed;
    return path;
}

}  // namespace risray
