// Diffracted rays have no common apex, so no beam holds them. Instead a fan of rays measures how far they get, and
// everything short of the farthest of four neighbouring rays is a candidate. Only a path through a gap that is narrower
// than the fan's spacing can be missed, and it is then missed for links and maps alike.
#pragma once

#include "scene/paths/candidates.hpp"
#include "scene/paths/lit_wedges.hpp"

namespace risray {

/// The rays of a fan between two of its rows and two of its columns.
struct FanSector {
    Index lit;           ///< the number of its LitWedge
    Index mirror;        ///< the facet that reflects them, if any
    float lower, upper;  ///< along the edge; m
    float reach;         ///< from the edge's line, with any reflection unfolded; m
    std::uint16_t first_column, last_column;
};

/// Those of `lit[number]`, within its allowance.
std::vector<FanSector> sweep_fan(const Site& site, std::span<const LitWedge> lit, Index number);

/// Gives the collectors the targets in the sectors, which come fan by fan.
void add_diffracted_candidates(const Site& site, std::span<const LitWedge> lit, std::span<const FanSector> sectors,
                               std::span<CandidateCollector* const> collectors);

}  // namespace risray
