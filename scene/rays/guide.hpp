#pragma once

#include "scene/paths/site.hpp"
#include "scene/rays/launch_distribution.hpp"
#include "scene/team.hpp"

namespace risray {

/// What one batch of rays has to teach.
struct Lessons {
    struct Landing {
        Index patch;
        float flux;  ///< 1 / m^2
    };

    std::vector<Observation> launches, rays;
    std::vector<Landing> landings;
    /// The sums of the rays' responses.
    struct Sums {
        double at_probes = 0, at_walls = 0;
    } sums;

    /// Every process of the team ends up with those that the taker of `piece` has.
    void share_with(const Team& team, std::size_t piece);
};

/// Where the rays of one source are wanted, as learned in rounds from the rays themselves.
///
/// A ray's response is what it brings to each detector over that detector's level, so dark places count as much as
/// bright ones. The detectors are patches of all walls, and a map's probes. Probes alone would draw the rays to the
/// first paths that were found, and starve the search for others.
class Guide {
public:
    /// `floor_flux` is the weakest that matters, of a unit source; 1 / m^2.
    Guide(const Site& site, const Vec3& source, double room, LaunchDistribution launches, double floor_flux);

    const LaunchDistribution& launches() const { return launches_; }
    const ImportanceMap& importances() const { return importances_; }

    /// Adds each ray's response at the patches of wall to that at the probes.
    void respond_at_walls(const RayTree& tree, std::span<float> responses, Lessons& lessons) const;
    /// `responses` has each ray's own, and gets those of its offspring added.
    static void observe(const RayTree& tree, std::span<float> responses, Lessons& lessons);

    /// `weight` is the batch's in the mean of all, and `launches` its size.
    void add(const Lessons& lessons, double weight, std::size_t launches);
    /// Ends a round.
    void update();

private:
    const World& world_;
    int place_bits_;
    double floor_flux_;
    LaunchDistribution launches_;
    ImportanceMap importances_;
    std::vector<double> flux_sums_;  // by patch
    std::vector<float> fluxes_;      // as of the last update
    Lessons::Sums sums_;             // of this round
    float wall_stake_ = 1;
    double weight_sum_ = 0;
    double launches_so_far_ = 0;
    float known_launches_ = 1;  // that the fluxes rest on
};

}  // namespace risray
