#pragma once

#include "scene/paths/exact_set.hpp"
#include "scene/paths/site.hpp"
#include "scene/paths/view.hpp"

namespace risray {

/// A stretch of a wedge that beams light.
struct WedgeSighting {
    Index wedge;
    Vec3 image;  ///< of the source
    double from, to;
    double solid_angle;  ///< of the rays that pass near enough to be diffracted
    double strength;     ///< of the beams
};

/// The same, with the exact leg that lights it.
struct LitWedge {
    WedgeSighting stretch;
    Turns before;
    StepsKey key;  ///< of that leg's steps, and the edge
    int transmissions;
    double carried;  ///< roughly, the share of the source's power that it diffracts
    /// What may follow the edge in an exact leg. Nothing if all its legs are left to rays.
    std::optional<Allowance> allowance;
};

void add_wedges_in_sight(const Site& site, const Beam& beam, const View& view, std::vector<WedgeSighting>& sightings);

/// One for each wedge, from sightings by beams with one apex.
std::vector<WedgeSighting> joined_by_wedge(std::vector<WedgeSighting> sightings);

}  // namespace risray
