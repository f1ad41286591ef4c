#pragma once

#include "scene/remainder/mast_rays.hpp"
#include "scene/remainder/stopping_rule.hpp"
#include "scene/remainder/tile_rays.hpp"

namespace risray {

/// One source's remainders, by probe. Both lists are empty if it has none.
struct SourceRemainders {
    std::vector<Remainder> remainders;
    std::vector<DelayProfile> profiles;

    Remainder at(Index probe) const { return remainders.empty() ? Remainder{} : remainders[probe]; }
};

/// By transmitter.
using Remainders = std::vector<SourceRemainders>;

/// The user's limits, in the order of an Omission.
inline constexpr std::array limit_keys{"reflections", "transmissions", "diffractions", "reflected_diffraction"};

/// The gain of the paths that each limit alone leaves out, and last that of the paths that are over several.
using Omission = std::array<double, limit_keys.size() + 1>;

/// Carries by launched rays every path that a FieldSolver leaves out.
class RemainderSolver {
public:
    /// Results below `floor_dbm` need not meet the tolerance. The processes of a `team` must all make the same calls.
    RemainderSolver(const FieldSolver& fields, double floor_dbm, const Progress& progress, const Team& team = {});

    /// False if the exact paths are all that there is.
    bool has_work() const;

    /// The paths that pass no tile, in the scene without tiles and in their shadows.
    struct Direct {
        Remainders bare, shadowed;
    };
    Direct direct(const Probes& probes, const Watch& watch);
    Remainders by_tiles(Index variant, const Probes& probes, const Watch& watch, const Remainders& direct);

    /// A quick estimate, by transmitter and then by probe. `variant` is no_index for the paths that pass no tile.
    std::vector<std::vector<Omission>> omitted(Index variant, const Probes& probes);

private:
    bool leaves_a_remainder(const ExactSet& exact) const;
    bool tile_leaves_a_remainder(Index tile) const;
    double floor_gain(Index transmitter) const;
    MastRays rays_from(std::span<const Index> mast) const;
    /// Of one mast, by antenna.
    Direct direct_from(std::span<const Index> mast, const Probes& probes, const Watch& watch) const;
    Direct trace_from(std::span<const Index> mast, const Probes& probes, const Watch& watch,
                      const std::optional<Fingerprint>& rays_key) const;
    /// Each feed that brings power to one of the variant's tiles, with the rays that it makes of it.
    void for_each_feed(Index variant, Index tile,
                       const std::function<void(Index transmitter, const TileFeed&, const TileRays&)>& visit);
    /// `budget` is the most rays that it may take at the default tolerance.
    Sampler sampler_of(RaySource source, double budget, const std::string& stage) const;
    /// Adds the gains of the rays that the limits leave out, by antenna and probe.
    void add_omitted(const RaySource& source, const Probes& probes, std::span<std::vector<Omission>*> omissions) const;

    const FieldSolver& fields_;
    const Scene& scene_;
    const Site& site_;
    double floor_dbm_;
    const Progress& progress_;
    Team team_;
    RandomWalk walk_;
    std::map<const Illumination*, std::vector<TileFeed>> feeds_;  // by transmitter
};

}  // namespace risray
