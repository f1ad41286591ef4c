#pragma once

#include "scene/paths/beam_tracer.hpp"
#include "scene/paths/candidates.hpp"
#include "scene/paths/tile_leg.hpp"
#include "scene/progress.hpp"

namespace risray {

struct SearchOptions {
    Index group_size = 1;  ///< of the receivers, as in Targets
    bool only_by_tiles = false;
};

/// The geometry of every path from some transmitters to some receivers. Beams find the candidates once;
/// paths are then solved batch by batch, so that they never all have to be in memory.
class PathFinder {
public:
    /// Positions are the scene's own, not the World's.
    PathFinder(const Site& site, const std::vector<Vec3>& transmitters, std::vector<Vec3> receivers,
               const Progress& progress, const SearchOptions& options = {});

    const Site& site() const { return site_; }
    const Targets& receivers() const { return receivers_; }

    /// The paths that pass no tile. `slot` is the receiver's place in its batch.
    void for_each_route(Index transmitter, std::size_t batch,
                        const std::function<void(Index slot, const Route&)>& visit) const;

    const std::vector<Leg>& incoming_legs(Index tile, Index transmitter) const { return incoming_[tile][transmitter]; }

    /// The legs that can continue some incoming one.
    void for_each_outgoing_leg(Index tile, std::size_t batch,
                               const std::function<void(Index slot, const Leg&)>& visit) const;

private:
    void search_from_transmitter(const Vec3& source, const Progress& progress);
    void search_from_tile(Index tile, const Progress& progress);

    const Site& site_;
    std::vector<Vec3> transmitters_;
    Targets receivers_;
    std::vector<Candidates> direct_;                       // by transmitter
    std::vector<Candidates> outgoing_;                     // by tile
    std::vector<std::vector<std::vector<Leg>>> incoming_;  // by tile and transmitter
};

}  // namespace risray
