// The one physics path: links, maps and studies all sum the arrivals that this class reports.
#pragma once

#include "scene/fields/incoming_waves.hpp"

namespace risray {

class PanelSum;
class Sieve;

/// Some waves onto one face of a tile, and what each variant's surface makes of them.
struct Illumination {
    IncomingWaves incoming;
    Index variant = no_index;  ///< the only one that has them, if another tile hands them over
    std::vector<Lighting> lighting;
    std::vector<std::vector<double>> sent_on;  ///< by variant, for a Sieve

    bool serves(Index other) const { return variant == no_index || variant == other; }
};

/// Where a leg from a transmitter and a leg to a receiver meet on a tile.
struct Junction {
    const Illumination& illumination;
    const IncomingWaves::Source& source;
    Index face;  ///< that the wave leaves
    Index slot;
    const TileLeg& outgoing;
    std::span<const Wave> observers;  ///< by part, then by port; in the tile's frame
    double outgoing_lock;
    PathKey path_key;
};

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
    /// The transmitters that stand in one place.
    const std::vector<std::vector<Index>>& masts() const { return masts_; }
    const std::vector<Illumination>& illuminations(Index tile) const { return illuminations_[tile]; }

    /// Reports the exact paths to the receivers in a fixed order: all of them, or with a `shortlist` those on it and
    /// those that have neither an edge nor a tile. `antennas` has an entry for each slot.
    /// A shortlist serves a sum of powers, so it also leaves out the shadows that would only ripple a field, and the
    /// pairs of legs that a Sieve drops.
    void solve(Selection receivers, std::span<const Antenna* const> antennas, const ArrivalSink& report,
               const Shortlist* shortlist = nullptr) const;

    /// Those of the exact paths whose last tile is `tile`. A receiver's first has the fewest turns on its side.
    void for_each_junction(Index tile, Selection receivers, std::span<const Antenna* const> antennas,
                           const std::function<void(const Junction&)>& visit,
                           const std::function<BatchMask(StepsKey last_leg)>& slots_for = {},
                           double turned_reach = PlatePass::max_detour) const;

    Messages warnings(Index variant) const;

    /// The tile's surface at the frequency that is solved for.
    std::shared_ptr<const Surface> tuned(const Tile& tile) const;

private:
    bool may_sieve() const;
    Index group_of(Index variant, Index tile) const;
    void add_handed_waves();
    void solve_direct(std::span<const Index> transmitters, Index slot, const Leg& leg, const Antenna& antenna,
                      bool is_shortlisted, const ArrivalSink& report) const;
    void solve_tile(Index tile, Selection receivers, std::span<const Antenna* const> antennas,
                    const Shortlist* shortlist, const Sieve* sieve, PanelSum& panels, const ArrivalSink& report) const;

    const Scene& scene_;
    const PathFinder& paths_;
    std::optional<double> frequency_;
    Medium medium_;
    std::span<const Variant> variants_;
    std::vector<std::vector<Index>> masts_;
    std::vector<std::vector<Illumination>> illuminations_;  // by tile
};

}  // namespace risray
