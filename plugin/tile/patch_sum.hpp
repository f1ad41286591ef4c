#pragma once

#include "plugin/tile/patch_set.hpp"

namespace risray {

/// The mean over the tile of (weight * pattern) . radiated currents * exp(-jk (R - R0)) / R, where R0 is the
/// observer's distance from the centre. It runs on the widest instruction set that the processor has.
Complex sum_patches(const PatchSet& patches, const Wave& observer, double weight, const RetracedCurrents* retraced);

}  // namespace risray
