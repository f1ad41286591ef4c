#pragma once

#include "scene/rays/sampler.hpp"

namespace risray {

/// One set of rays for all the antennas in one place. Tiles do not change them.
class MastRays {
public:
    /// `floor_gain` is the weakest result that matters.
    MastRays(const Site& site, const Vec3& position, std::vector<const Antenna*> antennas, const ExactSet& exact,
             std::span<const LitWedge> lit_wedges, double floor_gain);

    /// Of a unit source; 1 / m^2.
    double floor_flux() const { return floor_flux_; }

    /// It trains this object's guide, so there can be only one.
    RaySource guided();
    /// For a few rays, which may go beyond the user's limits.
    RaySource unguided();

private:
    std::function<double(const Vec3&)> gain() const;
    std::vector<double> edge_weights() const;
    /// Returns the share of all directions that a front 1 m wide along the whole stretch would take.
    double aim_at(const LitWedge& edge, double place, Launch& launch) const;
    RandomWalk::Emitter emitter(const LaunchDistribution& launches) const;

    const Site& site_;
    Vec3 position_;
    std::vector<const Antenna*> antennas_;
    const ExactSet& exact_;
    std::span<const LitWedge> lit_wedges_;
    double floor_flux_;
    double room_;
    std::optional<LaunchDistribution> by_gain_;
    std::optional<Guide> guide_;
};

}  // namespace risray
