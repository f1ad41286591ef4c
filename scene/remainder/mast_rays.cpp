#include "scene/remainder/mast_rays.hpp"

#include "scene/fields/antenna_field.hpp"
#include "scene/tallies/probe.hpp"

namespace risray {

MastRays::MastRays(const Site& site, const Vec3& position, std::vector<const Antenna*> antennas, const ExactSet& exact,
                   std::span<const LitWedge> lit_wedges, double floor_gain)
    : site_(site),
      position_(position - site.world.origin()),
      antennas_(std::move(antennas)),
      exact_(exact),
      lit_wedges_(lit_wedges),
      floor_flux_(std::max(floor_gain * 4 * pi / square(site.wavelength), 1e-30)),
      room_(std::clamp(room_around(site, position_), 2.0, 30.0)) {}

std::function<double(const Vec3&)> MastRays::gain() const {
    if (std::ranges::none_of(antennas_, [](const Antenna* antenna) { return antenna->pattern.amplitude != nullptr; }))
        return {};
    return [this](const Vec3& direction) {
        double sum = 0;
        for (const Antenna* antenna : antennas_) sum += squared_norm(antenna_field(*antenna, 0, direction));
        return sum;
    };
}

// Dark places need the weak edges, so these get more than their share of the power.
std::vector<double> MastRays::edge_weights() const {
    std::vector<double> weights;
    for (const LitWedge& edge : lit_wedges_)
        weights.push_back(site_.edge_strips.has_any(edge.stretch.wedge) ? std::sqrt(edge.carried) : 0);
    return weights;
}

double MastRays::aim_at(const LitWedge& edge, double place, Launch& launch) const {
    const WedgeSighting& stretch = edge.stretch;
    const Wedge& wedge = site_.wedges[stretch.wedge];
    const Vec3 way = wedge.at(std::lerp(stretch.from, stretch.to, place)) - stretch.image;
    launch.edge = &edge;
    launch.edge_distance = length(way);
    launch.direction = unit(way);
    const double sine = length(cross(launch.direction, wedge.frame.z));
    for (std::size_t i = edge.before.size(); i-- > 0;)
        launch.direction = site_.world.facets()[edge.before[i].place].plane.mirror_direction(launch.direction);
    return sine * (stretch.to - stretch.from) / (4 * pi * dot(way, way));
}

RandomWalk::Emitter MastRays::emitter(const LaunchDistribution& launches) const {
    // Roulette starts where all rays together, spread over a few rooms, would only reach the floor.
    const double cutoff = std::min(floor_flux_ * 4 * pi * square(4 * room_), 1e-3);
    return [this, &launches, cutoff](Vec2 place, RandomStream random, RayTree& tree) {
        const LaunchDistribution::Draw draw = launches.draw(place);
        Launch launch{.from = position_, .random = random, .exact = &exact_, .cell = draw.bin, .density = draw.density};
        double weight = 1 / draw.density;
        if (draw.edge == no_index)
            launch.direction = uniform_direction(draw.place);
        else
            weight *= aim_at(lit_wedges_[draw.edge], draw.place.y, launch);
        launch.cutoff = static_cast<float>(cutoff * weight);
        SmallVector<CVec3, 4> fields;
        for (const Antenna* antenna : antennas_) fields.push_back(antenna_field(*antenna, 0, launch.direction));
        tree.add(launch, view(fields), weight);
    };
}

RaySource MastRays::guided() {
    guide_.emplace(site_, position_, room_, LaunchDistribution(gain(), edge_weights()), floor_flux_);
    return {Purpose::from_a_transmitter,
            emitter(guide_->launches()),
            {site_.propagation.limits, false, &guide_->importances(), lit_wedges_},
            &*guide_};
}

RaySource MastRays::unguided() {
    return {Purpose::from_a_transmitter, emitter(by_gain_.emplace(gain(), std::vector<double>()))};
}

}  // namespace risray
