#pragma once

#include <functional>

#include "plugin/tile/patch_set.hpp"

namespace risray {

/// A lit tile, as the cutter needs it.
struct CurrentField {
    /// Writes each order's currents at a point, without their fast phase.
    std::function<void(Vec2 point, std::span<Currents> currents)> sample;
    std::function<AddedPath(Vec2 point)> added_path;
    Vec3 source;
    double tolerance;
};

/// Fills `patches` with a grid of `counts` along x and y. Patches are halved where the currents bend by more than
/// the tolerance, as they do at a shadow's edge or an order's cut-off.
void cut_into_patches(const CurrentField& field, Vector2<int> counts, PatchSet& patches);

}  // namespace risray
