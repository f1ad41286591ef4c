#pragma once

#include "scene/paths/candidates.hpp"
#include "scene/paths/lit_wedges.hpp"

namespace risray {

/// Adds the targets that the diffracted rays may reach within their allowance.
///
/// Diffracted rays have no common apex, so no beam holds them. Instead a fan of rays measures how far they get, and
/// everything short of the farthest of four neighbouring rays is a candidate. Only a path through a gap that is
/// narrower than the fan's spacing can be missed, and it is then missed for links and maps alike.
void add_diffracted_candidates(const Site& site, const LitWedge& lit, std::span<CandidateCollector* const> collectors);

}  // namespace risray
