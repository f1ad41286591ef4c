#include "scene/remainder/transmitter_rays.hpp"

#include <unordered_map>

#include "scene/fields/antenna_field.hpp"
#include "scene/remainder/probes.hpp"
#include "scene/sharing.hpp"

namespace risray {
namespace {

constexpr int scouted_walls = 40;
constexpr double unscouted_share = 0.2;  // of the rays, which keep to the antenna's pattern in case the scouts err
// The figures below gave the least noise for the work in corridors, offices and a city. They bias no result.
constexpr double first_crowding = 20;
constexpr double wanted_landings = 25;      // of each launched ray, with all its forks
constexpr double negligible_share = 0.002;  // of the power of the rays that light a patch

std::vector<double> normalized(std::vector<double> weights, double to) {
    const double sum = std::accumulate(weights.begin(), weights.end(), 0.0);
    for (double& weight : weights) weight = sum > 0 ? weight * to / sum : to / static_cast<double>(weights.size());
    return weights;
}

// Half by gain, and half evenly.
std::vector<double> by_gain(const Antenna& antenna) {
    std::vector<double> gains(LaunchPattern::cells);
    for (int cell = 0; antenna.pattern.amplitude && cell < LaunchPattern::cells; ++cell) {
        for (const Vec2 place : {Vec2{0.1, 0.35}, Vec2{0.35, 0.9}, Vec2{0.65, 0.1}, Vec2{0.9, 0.65}})
            gains[cell] += squared_norm(antenna_field(antenna, 0, LaunchPattern::direction_in(cell, place)));
    }
    gains = normalized(std::move(gains), 0.5);
    for (double& gain : gains) gain += 0.5 / LaunchPattern::cells;
    return gains;
}

std::vector<double> blurred(const std::vector<double>& values) {
    constexpr int side = LaunchPattern::side;
    std::vector<double> means(values.size());
    for (int cell = 0; cell < LaunchPattern::cells; ++cell) {
        for (const int up : {-1, 0, 1}) {
            const int band = std::clamp(cell / side + up, 0, side - 1);
            for (const int across : {side - 1, 0, 1}) means[cell] += values[band * side + (cell + across) % side] / 9;
        }
    }
    return means;
}

}  // namespace

struct TransmitterRays::Landing {
    StepsKey side;
    float power;
    float area;  // of the patch, at most
    int cell;    // of the launch pattern; -1 for an exact path
};

TransmitterRays::TransmitterRays(const RayWalker& walker, const Device& transmitter, const ExactSet& exact,
                                 double floor_gain, Scouting scouting, const Team& team)
    : walker_(walker),
      antenna_(transmitter.antenna),
      exact_(exact),
      position_(transmitter.position - walker.site().world.origin()),
      scouting_volleys_(scouting == Scouting::thorough ? 8 : 4),
      scouted_limits_(scouting == Scouting::thorough ? walker.site().propagation.limits : PathLimits{}),
      room_(std::clamp(room_around(walker.site(), position_), 2.0, 30.0)),
      windows_(position_, room_),
      odds_(by_gain(antenna_)),
      pattern_(odds_) {
    // Roulette starts at the latest where all rays together, spread over a few rooms, would only reach the floor.
    const double floor_flux = floor_gain * 4 * pi / square(walker.site().wavelength);
    cutoff_ = std::clamp(floor_flux * 4 * pi * square(4 * room_), 1e-30, 1e-3);
    learn_from(scout(0, team), floor_flux, scouting == Scouting::thorough ? first_crowding : 1e-3);
    if (scouting == Scouting::quick) return;
    // Rays that fork too little miss the dark places, and those that fork too much leave too few to be launched.
    const std::vector<Landing> landings = scout(1, team);
    const double per_ray = static_cast<double>(landings.size()) / (scouting_volleys_ * Volleys::full_size);
    learn_from(landings, floor_flux, first_crowding * std::clamp(square(wanted_landings / per_ray), 0.1, 30.0));
}

void TransmitterRays::learn_from(const std::vector<Landing>& landings, double floor_flux, double crowding) {
    struct Sums {
        double power = 0, squared = 0, area = 0;
    };
    std::unordered_map<std::uint64_t, Sums> sides;
    double whole_area = 0;
    for (const Landing& landing : landings) {
        Sums& sums = sides[landing.side.hash];
        sums.power += landing.power;
        sums.squared += square(landing.power);
        if (sums.area == 0) whole_area += sums.area = landing.area;
    }
    windows_.reset(sides.size());
    for (const auto& [side, sums] : sides) {
        const double flux = std::max(floor_flux, sums.power / (sums.area * scouting_volleys_ * Volleys::full_size));
        const double even = flux * whole_area / crowding;
        const double typical = sums.squared / (sums.power + 1e-300);
        windows_.set({side},
                     {static_cast<float>(std::min(negligible_share * typical, even / 2)), static_cast<float>(even)});
    }

    // The variance of all patches' relative errors is least if the density follows the root of what each cell adds.
    std::vector<double> variances(LaunchPattern::cells);
    for (const auto& [side, power, area, cell] : landings) {
        const double floor = floor_flux * area * scouting_volleys_ * Volleys::full_size;
        if (cell >= 0) variances[cell] += square(power / (sides[side.hash].power + floor)) * odds_[cell];
    }
    odds_ = blurred(blurred(variances));
    for (double& odds : odds_) odds = std::sqrt(odds);
    odds_ = normalized(std::move(odds_), 1 - unscouted_share);
    const std::vector<double> unscouted = by_gain(antenna_);
    for (int cell = 0; cell < LaunchPattern::cells; ++cell) odds_[cell] += unscouted_share * unscouted[cell];
    pattern_ = LaunchPattern(odds_);
}

Flight TransmitterRays::flight_along(const LaunchPattern::Draw& draw) const {
    return {position_, draw.direction, antenna_field(antenna_, 0, draw.direction), draw.weight};
}

std::vector<TransmitterRays::Landing> TransmitterRays::scout(int round, const Team& team) const {
    const World& world = walker_.site().world;
    const RayWalker::Rules rules{.exact = exact_,
                                 .limits = scouted_limits_,
                                 .cutoff = cutoff_,
                                 .windows = &windows_,
                                 .max_walls = scouted_walls};
    return gathered<Landing>(team, scouting_volleys_, [&](std::size_t number) {
        const Volley volley(Volleys(Purpose::scouting), static_cast<std::size_t>(round) * scouting_volleys_ + number);
        std::vector<Landing> landings;
        LaunchPattern::Draw draw;
        const TrackSink land = [&](const Track& track) {
            if (track.pane == no_index) return;
            const Flight& ray = track.ray;
            const Vec3 point = ray.from + track.length * ray.direction;
            const Index facet = world.panes()[track.pane].facet;
            const Windows::Patch patch = windows_.patch_at(facet, point);
            landings.push_back(
                {Windows::side_of(patch, dot(ray.direction, world.facets()[facet].plane.normal) < 0),
                 static_cast<float>(ray.power()),
                 static_cast<float>(std::min(world.facets()[facet].area, std::ldexp(0.5, 2 * patch.exponent))),
                 ray.trail.exact ? -1 : draw.cell});
        };
        for (int ray = 0; ray < volley.size(); ++ray) {
            Dice dice = volley.dice(ray);
            draw = pattern_.draw(volley.place(ray));
            walker_.walk(flight_along(draw), rules, dice, land);
        }
        return landings;
    });
}

void TransmitterRays::launch(Vec2 place, const PathLimits& limits, Dice& dice, const TrackSink& visit,
                             const Chronicler* chronicler) const {
    walker_.walk(flight_along(pattern_.draw(place)),
                 {.exact = exact_, .limits = limits, .cutoff = cutoff_, .windows = &windows_, .chronicler = chronicler},
                 dice, visit);
}

}  // namespace risray
