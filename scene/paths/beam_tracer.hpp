#pragma once

#include "scene/paths/beam_splitter.hpp"
#include "scene/paths/candidates.hpp"
#include "scene/paths/exact_set.hpp"
#include "scene/paths/lit_wedges.hpp"
#include "scene/progress.hpp"

namespace risray {

struct TracedBeams {
    ExactSet exact;
    std::vector<LitWedge> lit_wedges;  ///< by key
    /// Whether a straight beam was dropped at a wall, so that straight legs lack candidates.
    bool lacks_straight_legs = false;
};

/// Follows a source's beams through reflections and transmissions for as long as they are worth it, and gives the
/// collectors every target that they may reach. Beams that have taken the same steps are kept or dropped together.
TracedBeams trace_beams(const Site& site, std::vector<Beam> beams, const WallLoss& loss,
                        std::span<CandidateCollector* const> collectors, const ProgressCallback& progress);

}  // namespace risray
