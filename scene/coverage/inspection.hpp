#pragma once

#include "scene/description/scene.hpp"

namespace risray {

class Site;

/// Whether a point, in the scene's coordinates, is under the roof of a building.
bool is_indoors(const Scene& scene, const Site& site, const Vec3& point);

/// Warnings about what is valid but probably not meant: a device in a building or in a wall, and a tile that faces
/// away from every transmitter, is buried, or is too near to a device.
Messages likely_slips(const Scene& scene, const Site& site);

Messages inspect(const Scene& scene);

}  // namespace risray
