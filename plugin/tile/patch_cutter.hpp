#pragma once

#include <functional>

#include "plugin/tile/patch_set.hpp"

namespace risray {

/// Writes each order's currents at a point of the tile, without their fast phase.
using CurrentSampler = std::function<void(Vec2 point, std::span<Currents> currents)>;

/// Fills `patches` with a grid that has `divisions` patches along the tile's longer side. Patches are halved
/// where the currents bend by more than `tolerance`, as they do at a shadow's edge or an order's cut-off.
void cut_into_patches(const CurrentSampler& sampler, int divisions, double tolerance, PatchSet& patches);

}  // namespace risray
