#pragma once

#include "scene/paths/wedge_fan.hpp"

namespace risray {

/// The stretches of wedges that a source lights, directly or by way of one reflection, in a fixed order.
std::vector<LitWedge> find_lit_wedges(const Site& site, const Vec3& source);

}  // namespace risray
