// A ray ends abruptly where an edge gets in its way, or where it slides off its mirror. That edge's diffraction mends
// the jump only if it is exact too. Any other leg fades out as it loses its Fresnel clearance.
#pragma once

#include "scene/paths/beam_splitter.hpp"
#include "scene/paths/exact_set.hpp"
#include "scene/paths/site.hpp"

namespace risray {

/// `exact` is of the leg's start; a leg with an edge does not need it.
Share share_in_the_clear(const Site& site, const WallLoss& loss, const ExactSet& exact, const Leg& leg);

}  // namespace risray
