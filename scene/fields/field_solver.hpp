// The one physics path: links, maps and studies all sum the arrivals that this class reports.
#pragma once

#include "scene/fields/medium.hpp"
#include "scene/paths/path_finder.hpp"

namespace risray {

/// A path's complex gain into each port of a receiver. An unused port stays zero.
using Ports = std::array<Complex, 2>;

inline double power(const Ports& ports) { return std::norm(ports[0]) + std::norm(ports[1]); }

/// One path to one receiver. The pointers live as long as the call that reports it.
struct Arrival {
    Index slot;  ///< the receiver's place in its batch
    Index transmitter;
    Ports amplitude;
    double length;
    const Route* route;               ///< from the transmitter, to the receiver or the tile
    const Route* outgoing = nullptr;  ///< from the receiver back to the tile
    Index tile = no_index;
    Index variant = no_index;  ///< of the tile's surface

    /// Where the wave comes from, as the receiver sees it.
    Vec3 source_direction() const { return outgoing != nullptr ? outgoing->departure : -route->arrival; }
};

/// One surface for each of the site's plates; or none, for the scene without tiles.
using SurfaceSet = std::vector<std::shared_ptr<const Surface>>;

SurfaceSet surfaces_of(const std::vector<Tile>& tiles);

class FieldSolver {
public:
    /// The variants share all geometry, so a further one costs only its aperture sums.
    FieldSolver(const Scene& scene, const PathFinder& paths, double frequency, std::vector<SurfaceSet> variants);

    const Medium& medium() const { return medium_; }

    /// Whether an arrival is part of a variant.
    bool belongs_to(const Arrival& arrival, Index variant) const {
        if (arrival.tile != no_index) return arrival.variant == variant;
        return !arrival.route->hidden_by_a_tile || variants_[variant].empty();
    }

    /// Reports every path to a batch of receivers, in a fixed order. `antennas` has one entry for each of them.
    void solve(std::size_t batch, std::span<const Antenna* const> antennas,
               const std::function<void(const Arrival&)>& report) const;

    /// About tiles that amplify, or whose orders have not settled, under the waves that light them.
    Messages warnings(Index variant) const;

private:
    struct LitPart {
        const LegPart* part;
        std::vector<std::unique_ptr<const Reradiation>> by_variant;
    };
    struct LitLeg {
        Index transmitter;
        const Leg* leg;
        std::vector<LitPart> parts;
    };

    void light(Index tile, LitLeg& lit) const;
    void solve_route(Index transmitter, Index slot, const Route& route, const Antenna& antenna,
                     const std::function<void(const Arrival&)>& report) const;
    void solve_leg(Index tile, Index slot, const Leg& leg, const Antenna& antenna,
                   const std::function<void(const Arrival&)>& report) const;
    void sum_parts(const LitLeg& lit, const Leg& leg, std::span<const Wave> waves, Arrival& arrival) const;

    const Scene& scene_;
    const PathFinder& paths_;
    Medium medium_;
    std::vector<SurfaceSet> variants_;
    std::vector<std::vector<LitLeg>> lit_;  // by tile
};

}  // namespace risray
