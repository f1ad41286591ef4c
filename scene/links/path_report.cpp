#include "scene/links/path_report.hpp"

#include <fmt/core.h>

#include "scene/fields/antenna_field.hpp"
#include "scene/fields/screens.hpp"
#include "scene/results/decibels.hpp"
#include "scene/sums/power_sum.hpp"

namespace risray {
namespace {

// In the order of Step::Kind.
constexpr std::array<std::pair<const char*, const char*>, 3> kind_words{
    {{"reflection", "from"}, {"transmission", "through"}, {"diffraction", "at"}}};

// An antenna's null still needs a line that can be added up.
double finite_db(double power_ratio) { return to_db(std::max(power_ratio, 1e-30)); }

/// One leg, followed from the antenna at its start.
struct Walk {
    double antenna_db;
    CVec3 field;  // at its end
    std::vector<PathPoint> points;
    std::vector<BudgetLine> losses;
};

// `share` is of the power that is listed.
void add_losses_between_walls(const Medium& medium, const Leg& leg, double share, std::vector<BudgetLine>& losses) {
    if (leg.is_a_row()) {
        const std::size_t edges = leg.row.screens.size();
        losses.push_back({fmt::format("diffraction over a row of {} edge{}", edges, edges == 1 ? "" : "s"),
                          finite_db(std::norm(field_behind(leg.row, medium.wavenumber())))});
    }
    if (share < 1) losses.push_back({"its share, where it fades out or a row of edges takes over", finite_db(share)});
    const Absorption& absorption = medium.absorption();
    const Exposure way = medium.exposure(leg);
    if (way.foliage > 0)
        losses.push_back({fmt::format("vegetation, {:.1f} m", way.foliage), -absorption.woodland.loss_db(way.foliage)});
    if (absorption.air > 0) losses.push_back({"air and rain", -absorption.air * way.length});
    if (absorption.clutter > 0) losses.push_back({"clutter", -absorption.clutter * way.length});
}

Walk walk(const Scene& scene, const Medium& medium, const Leg& leg, const Antenna& antenna, int port,
          bool meets_a_tile) {
    const World& world = medium.site().world;
    const CVec3 sent = antenna_field(antenna, port, leg.departure);
    Walk result{finite_db(squared_norm(sent)), sent};
    for (std::size_t i = 0; const Interaction& interaction : leg.interactions) {
        const double before = squared_norm(result.field);
        result.field = medium.interact(leg, i++, result.field);
        const Object& object = scene.objects[world.panes()[interaction.pane].object];
        const auto [kind, preposition] = kind_words[static_cast<int>(interaction.step.kind)];
        result.points.push_back({kind, object.name, interaction.point + world.origin()});
        if (leg.is_a_row() && interaction.step.diffracts()) continue;
        result.losses.push_back({fmt::format("{} {} {} ({})", kind, preposition, object.name, object.material.name),
                                 before > 0 ? finite_db(squared_norm(result.field) / before) : 0});
    }
    add_losses_between_walls(medium, leg, meets_a_tile ? leg.share.power : square(leg.share.field), result.losses);
    return result;
}

BudgetLine free_space(const Medium& medium, const char* which, double distance) {
    return {fmt::format("free space{}, {:.2f} m", which, distance), to_db(square(medium.aperture_length() / distance))};
}

void add_reception(const Walk& out, const Arrival& arrival, const Antenna& antenna, std::vector<BudgetLine>& budget) {
    if (arrival.shadow.field != 1.0) budget.push_back({"shadow of a tile", finite_db(std::norm(arrival.shadow.field))});
    const double gain = squared_norm(antenna_field(antenna, 0, arrival.source_direction()));
    const double received = power(Reception(antenna, arrival.source_direction())(out.field));
    budget.push_back({"polarization mismatch", finite_db(received / (gain * squared_norm(out.field)))});
    budget.push_back({"receive antenna gain", finite_db(gain)});
}

// The tiles' gain is defined as what the path has beyond its legs.
void add_tiles(const Scene& scene, const Medium& medium, const Arrival& arrival, const Walk& back, Path& path) {
    std::vector<BudgetLine>& budget = path.budget;
    std::string names;
    for (std::size_t i = 0; const Index index : arrival.tiles) {
        const Tile& tile = scene.tiles[index];
        if (i > 0) {
            const Walk between = walk(scene, medium, *arrival.legs[i], {}, 0, true);
            path.interactions.insert(path.interactions.end(), between.points.begin(), between.points.end());
            budget.push_back(free_space(medium, " between the tiles",
                                        arrival.length - arrival.legs[0]->length - arrival.legs.back()->length));
            budget.insert(budget.end(), between.losses.begin(), between.losses.end());
        }
        path.interactions.push_back({"ris", tile.panel.empty() ? tile.name : tile.panel, tile.position});
        names += i++ > 0 ? " and " : "";
        names += tile.panel.empty() ? fmt::format("tile {} ({})", tile.name, tile.profile_type) : "panel " + tile.panel;
    }
    path.interactions.insert(path.interactions.end(), back.points.rbegin(), back.points.rend());
    const std::size_t gain = budget.size();
    budget.push_back({"gain of " + names});
    budget.push_back(free_space(medium, " from the tile", arrival.legs.back()->length));
    budget.insert(budget.end(), back.losses.rbegin(), back.losses.rend());
    budget.push_back({"receive antenna gain", back.antenna_db});
    double listed = 0;
    for (const BudgetLine& line : budget) listed += line.db;
    budget[gain].db = path.power_dbm - listed;
}

}  // namespace

Path describe_path(const Scene& scene, const Medium& medium, const Arrival& arrival, const Device& receiver) {
    const Device& transmitter = scene.transmitters[arrival.transmitter];
    const Leg& first = *arrival.legs[0];
    const Ports amplitude = arrival.shadow.field * arrival.amplitude;
    const int port = std::norm(amplitude.y) > std::norm(amplitude.x) ? 1 : 0;
    const Walk out = walk(scene, medium, first, transmitter.antenna, 0, !arrival.tiles.empty());
    Path path{transmitter.power_dbm + to_db(power(amplitude)), degrees(std::arg(port == 0 ? amplitude.x : amplitude.y)),
              arrival.length / speed_of_light * 1e9, out.points};
    path.amplitude = {amplitude.x, amplitude.y};
    path.departure = {azimuth_deg(first.departure), elevation_deg(first.departure)};
    path.arrival = {azimuth_deg(arrival.source_direction()), elevation_deg(arrival.source_direction())};
    path.doppler_hz = doppler_shift(arrival, transmitter, receiver, scene.wavelength());

    path.budget = {{"transmit power", transmitter.power_dbm},
                   {"transmit antenna gain", out.antenna_db},
                   free_space(medium, arrival.tiles.empty() ? "" : " to the tile", first.length)};
    path.budget.insert(path.budget.end(), out.losses.begin(), out.losses.end());
    if (arrival.tiles.empty()) {
        add_reception(out, arrival, receiver.antenna, path.budget);
    } else {
        add_tiles(scene, medium, arrival, walk(scene, medium, *arrival.legs.back(), receiver.antenna, port, true),
                  path);
    }
    return path;
}

}  // namespace risray
