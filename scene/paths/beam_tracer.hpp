#pragma once

#include "scene/paths/beam_splitter.hpp"
#include "scene/paths/candidates.hpp"
#include "scene/paths/exact_set.hpp"
#include "scene/paths/lit_wedges.hpp"
#include "scene/progress.hpp"

namespace risray {

/// Beams that have taken the same steps.
struct Bundle {
    Turns turns;
    std::vector<Beam> beams;
    StepsKey key;
    Counts counts;
    double carried = 1;  ///< the share of the source's power
};

struct TracedBeams {
    ExactSet exact;
    std::vector<LitWedge> lit_wedges;  ///< by key
    /// Whether a straight beam was dropped at a wall, so that straight legs lack candidates.
    bool lacks_straight_legs = false;
    std::vector<Bundle> bundles;  ///< all of them, or none if there was no room
};

/// Follows a source's beams through reflections and transmissions for as long as they are worth it, and gives the
/// collectors every target that they may reach. Beams that have taken the same steps are kept or dropped together.
TracedBeams trace_beams(const Site& site, std::vector<Beam> beams, const WallLoss& loss,
                        std::span<CandidateCollector* const> collectors, std::size_t bytes_to_keep,
                        const ProgressCallback& progress);

/// The same for other targets, from the kept bundles.
void add_candidates(const World& world, std::span<const Bundle> bundles,
                    std::span<CandidateCollector* const> collectors);

}  // namespace risray
