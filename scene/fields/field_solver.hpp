// The one physics path: links, maps and studies all sum the arrivals that this class reports.
#pragma once

#include "scene/fields/incoming_waves.hpp"

namespace risray {

class PanelSum;

class FieldSolver {
public:
    /// Each variant has one tile for each of the site's plates, or none at all. The variants share all geometry, so
    /// a further one costs only its aperture sums. At another `frequency` than the scene's, the hardware stays as it
    /// is.
    FieldSolver(const Scene& scene, const PathFinder& paths, double frequency, std::span<const Variant> variants);

    const Medium& medium() const { return medium_; }

    /// Whether an arrival is part of a variant.
    bool belongs_to(const Arrival& arrival, Index variant) const {
        if (arrival.tile != no_index) return arrival.variant == variant;
        return !arrival.route->hidden_by_a_tile || variants_[variant].tiles.empty();
    }

    /// Reports every path to a batch of receivers, in a fixed order. `antennas` has one entry for each of them.
    void solve(std::size_t batch, std::span<const Antenna* const> antennas, const ArrivalSink& report) const;

    Messages warnings(Index variant) const;

private:
    std::shared_ptr<const Surface> tuned(const Tile& tile) const;
    Lighting track(const Tile& tile, const IncomingWaves& incoming, const Leg& outgoing) const;
    void solve_route(Index transmitter, Index slot, const Route& route, const Antenna& antenna,
                     const ArrivalSink& report) const;
    void solve_tile(Index tile, std::size_t batch, std::span<const Antenna* const> antennas, PanelSum& panels,
                    const ArrivalSink& report) const;

    const Scene& scene_;
    const PathFinder& paths_;
    double frequency_;
    Medium medium_;
    std::span<const Variant> variants_;
    std::vector<IncomingWaves> incoming_;          // by tile
    std::vector<std::vector<Lighting>> lighting_;  // by tile and variant
};

}  // namespace risray
