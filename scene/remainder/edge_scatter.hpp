#pragma once

#include "scene/fields/medium.hpp"
#include "scene/remainder/flight.hpp"
#include "scene/remainder/volley.hpp"

namespace risray {

/// Adds the diffracted rays that a ray starts by landing beside an edge.
void add_diffracted_rays(const Medium& medium, const ExactSet& exact, const Flight& ray, const RayHit& hit, Dice& dice,
                         Pending& rays);

}  // namespace risray
