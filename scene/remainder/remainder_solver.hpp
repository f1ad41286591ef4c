#pragma once

#include "scene/remainder/mast_rays.hpp"
#include "scene/remainder/tile_rays.hpp"
#include "scene/tallies/tally.hpp"

namespace risray {

/// The probes that say when enough rays have been launched. They come first among all probes.
struct Watch {
    /// What the exact paths bring, as gains.
    struct Level {
        double whole, by_tiles;
    };

    std::size_t count;
    /// `variant` is no_index for the scene without tiles.
    std::function<Level(Index variant, Index transmitter, Index probe)> exact;
    /// For links: each probe stops by itself, and none aims the rays, so that the others do not change it.
    /// Otherwise all stop together, when 95 % of the watched ones meet the tolerance.
    bool each_by_itself = false;
    bool with_profiles = false;
};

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
    /// The gain that an error at a watched probe is judged against.
    using Yardstick = std::function<double(Index probe, int antenna, const Remainder&)>;

    bool leaves_a_remainder(const ExactSet& exact) const;
    bool tile_leaves_a_remainder(Index tile) const;
    double floor_gain(Index transmitter) const;
    MastRays rays_from(std::span<const Index> mast) const;
    void add_direct(std::span<const Index> mast, const Probes& probes, const Watch& watch, Direct& found) const;
    /// Each feed that brings power to one of the variant's tiles, with the rays that it makes of it.
    void for_each_feed(Index variant, Index tile,
                       const std::function<void(Index transmitter, const TileFeed&, const TileRays&)>& visit);
    /// `budget` is the most rays that it may take at the default tolerance.
    void converge(Tally& tally, RaySource source, double budget, const Watch& watch, const Yardstick& yardstick,
                  const std::string& stage) const;
    /// Adds the gains of the rays that the limits leave out, by antenna and probe.
    void add_omitted(const RaySource& source, const Probes& probes, std::span<std::vector<Omission>*> omissions) const;

    const FieldSolver& fields_;
    const Scene& scene_;
    const Site& site_;
    double floor_dbm_;
    const Progress& progress_;
    Team team_;
    RandomWalk walk_;
    std::map<const Supply*, std::vector<TileFeed>> feeds_;  // by transmitter
};

}  // namespace risray
