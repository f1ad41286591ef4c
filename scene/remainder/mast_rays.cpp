#include "scene/remainder/mast_rays.hpp"

#include "scene/fields/antenna_field.hpp"
#include "scene/tallies/probe.hpp"

namespace risray {

MastRays::MastRays(const Site& site, const Vec3& position, std::vector<const Antenna*> antennas, const ExactSet& exact,
                   double floor_gain)
    : site_(site),
      position_(position - site.world.origin()),
      antennas_(std::move(antennas)),
      exact_(exact),
      floor_flux_(std::max(floor_gain * 4 * pi / square(site.wavelength), 1e-30)),
      room_(std::clamp(room_around(site, position_), 2.0, 30.0)),
      by_gain_(gain()) {}

std::function<double(const Vec3&)> MastRays::gain() const {
    if (std::ranges::none_of(antennas_, [](const Antenna* antenna) { return antenna->pattern.amplitude != nullptr; }))
        return {};
    return [this](const Vec3& direction) {
        double sum = 0;
        for (const Antenna* antenna : antennas_) sum += squared_norm(antenna_field(*antenna, 0, direction));
        return sum;
    };
}

RandomWalk::Emitter MastRays::emitter(const LaunchDistribution& launches) const {
    // Roulette starts where all rays together, spread over a few rooms, would only reach the floor.
    const double cutoff = std::min(floor_flux_ * 4 * pi * square(4 * room_), 1e-3);
    return [this, &launches, cutoff](Vec2 place, RandomStream random, RayTree& tree) {
        const LaunchDistribution::Draw draw = launches.draw(place);
        SmallVector<CVec3, 4> fields;
        for (const Antenna* antenna : antennas_) fields.push_back(antenna_field(*antenna, 0, draw.direction));
        tree.add({.from = position_,
                  .direction = draw.direction,
                  .random = random,
                  .exact = &exact_,
                  .cutoff = static_cast<float>(cutoff / draw.density),
                  .cell = draw.bin,
                  .density = draw.density},
                 view(fields), 1 / draw.density);
    };
}

RaySource MastRays::guided() {
    guide_.emplace(site_, position_, room_, by_gain_, floor_flux_);
    return {Purpose::from_a_transmitter,
            emitter(guide_->launches()),
            {site_.propagation.limits, false, &guide_->importances()},
            &*guide_};
}

RaySource MastRays::unguided() const { return {Purpose::from_a_transmitter, emitter(by_gain_)}; }

}  // namespace risray
