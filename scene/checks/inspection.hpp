#pragma once

#include "scene/paths/site.hpp"

namespace risray {

/// A pane just in front of a tile, or one that passes through it; or else no_index.
Index wall_burying(const Site& site, const Plate& plate);

/// Warnings about what is valid but probably not meant: a device in a building, a wall or the ground, and a tile that
/// faces away from every transmitter, is buried, or is too near to a device.
Messages likely_slips(const Scene& scene, const Site& site);

Messages inspect(const Scene& scene);

}  // namespace risray
