// The one physics path: links, maps and studies all sum the arrivals that this class reports.
#pragma once

#include "scene/fields/incoming_waves.hpp"

namespace risray {

class PanelSum;

class FieldSolver {
public:
    /// Each variant has one tile for each of the site's plates, or none at all. The variants share all geometry, so
    /// a further one costs only its aperture sums. At another `frequency` than the scene's, the hardware stays as it
    /// is, and so does the choice of paths.
    FieldSolver(const Scene& scene, const PathFinder& paths, std::span<const Variant> variants,
                std::optional<double> frequency = {});

    const Scene& scene() const { return scene_; }
    const PathFinder& paths() const { return paths_; }
    const Medium& medium() const { return medium_; }
    std::span<const Variant> variants() const { return variants_; }
    const IncomingWaves& incoming(Index tile) const { return incoming_[tile]; }

    /// Reports every exact path to the receivers, in a fixed order. `antennas` has an entry for each slot.
    void solve(Selection receivers, std::span<const Antenna* const> antennas, const ArrivalSink& report) const;

    Messages warnings(Index variant) const;

private:
    std::shared_ptr<const Surface> tuned(const Tile& tile) const;
    void solve_direct(Index transmitter, Index slot, const Leg& leg, const Antenna& antenna,
                      const ArrivalSink& report) const;
    void solve_tile(Index tile, Selection receivers, std::span<const Antenna* const> antennas, PanelSum& panels,
                    const ArrivalSink& report) const;

    const Scene& scene_;
    const PathFinder& paths_;
    std::optional<double> frequency_;
    Medium medium_;
    std::span<const Variant> variants_;
    std::vector<IncomingWaves> incoming_;          // by tile
    std::vector<std::vector<Lighting>> lighting_;  // by tile and variant
};

}  // namespace risray
