#pragma once

#include "scene/remainder/mast_remainders.hpp"
#include "scene/remainder/omissions.hpp"
#include "scene/remainder/tile_rays.hpp"

namespace risray {

/// Carries by launched rays every path that a FieldSolver leaves out.
class RemainderSolver {
public:
    /// Results below `floor_dbm` need not meet the tolerance. The processes of a `team` must all make the same calls.
    RemainderSolver(const FieldSolver& fields, double floor_dbm, const Progress& progress, const Team& team = {});

    /// False if the exact paths are all that there is.
    bool has_work() const;

    DirectRemainders direct(const Probes& probes, const Watch& watch) const;
    Remainders by_tiles(Index variant, const Probes& probes, const Watch& watch, const Remainders& direct);

    /// Quick estimates, by transmitter and then by probe.
    std::vector<std::vector<Omission>> omitted_directly(const Probes& probes) const;
    std::vector<std::vector<Omission>> omitted_by_tiles(Index variant, const Probes& probes);

private:
    bool leaves_a_remainder(const ExactSet& exact) const;
    bool tile_leaves_a_remainder(Index tile) const;
    bool may_omit() const { return site_.propagation.limits.any() && !site_.world.panes().empty(); }
    /// Each feed that brings power to one of the variant's tiles, with the rays that it makes of it.
    void for_each_feed(Index variant, Index tile,
                       const std::function<void(Index transmitter, const TileFeed&, const TileRays&)>& visit);

    const FieldSolver& fields_;
    const Scene& scene_;
    const Site& site_;
    Launcher launcher_;
    std::map<const Illumination*, std::vector<TileFeed>> feeds_;  // by transmitter
};

}  // namespace risray
