// What a launched ray meets that is no wall.
#pragma once

#include "scene/fields/absorption.hpp"
#include "scene/paths/site.hpp"
#include "scene/rays/ray.hpp"

namespace risray {

/// A tile on the wall at either end is met there, and not on the way; m.
double distance_to_a_tile(const Site& site, const Ray& ray);

/// Whether a tile on the wall at its end takes what that wall would reflect, or would let pass.
bool lands_on_a_tile(const Site& site, const Ray& ray, bool passes);

/// For each ray of a tree that has ignored the tiles: from where on it exists only in the scene without them; m.
/// Empty if there are none.
std::vector<float> hidden_from(const Site& site, const RayTree& tree);

inline Stretches foliage_along(const Site& site, const Ray& ray) {
    return site.foliage.along(in_double_precision(ray.from), in_double_precision(ray.direction), ray.length);
}

/// Since its antenna or tile, `distance` along it.
inline Exposure exposure_at(const Ray& ray, const Stretches& foliage, double distance) {
    return {ray.travelled + distance, ray.foliage + depth_within(foliage, distance)};
}

}  // namespace risray
