#pragma once

#include "scene/paths/candidates.hpp"
#include "scene/paths/site.hpp"

namespace risray {

/// A stretch of a wedge that a source lights.
struct LitWedge {
    Index wedge;
    Index mirror;  ///< the facet between the source and the wedge, or no_index
    double from, to;
};

/// Adds the targets that the diffracted rays may reach, directly or after a reflection.
///
/// Diffracted rays have no common apex, so no beam holds them. Instead a fan of rays measures how far they get, and
/// everything short of the farthest of four neighbouring rays is a candidate. Only a path through a gap that is
/// narrower than the fan's spacing can be missed, and it is then missed for links and maps alike.
void add_diffracted_candidates(const Site& site, const Vec3& source, const LitWedge& lit,
                               CandidateCollector& collector);

}  // namespace risray
