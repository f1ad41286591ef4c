#pragma once

#include "scene/description/scene.hpp"

namespace risray {

struct WallBehind {
    const Object* object;
    double distance;  ///< m
};

/// What something that faces along `facing` is mounted on: the nearest surface behind it, within `reach`.
/// It tries every triangle, so it suits only a few questions.
std::optional<WallBehind> wall_behind(const std::vector<Object>& objects, const Vec3& point, const Vec3& facing,
                                      double reach);

}  // namespace risray
