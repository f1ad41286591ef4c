#pragma once

#include "scene/description/scene.hpp"

namespace risray {

/// An affine map: the images of the three axes, and of the origin.
struct Transform {
    Vec3 x{1, 0, 0};
    Vec3 y{0, 1, 0};
    Vec3 z{0, 0, 1};
    Vec3 origin;

    static Transform translation(const Vec3& offset) { return {.origin = offset}; }
    static Transform scaling(const Vec3& by) { return {{by.x, 0, 0}, {0, by.y, 0}, {0, 0, by.z}}; }

    /// Counter-clockwise about the unit vector `axis`; rad.
    static Transform rotation(const Vec3& axis, double angle) {
        const auto turn = [&](const Vec3& v) {
            return dot(v, axis) * axis + std::cos(angle) * across(v, axis) + std::sin(angle) * cross(axis, v);
        };
        return {turn({1, 0, 0}), turn({0, 1, 0}), turn({0, 0, 1})};
    }

    Vec3 linear(const Vec3& v) const { return v.x * x + v.y * y + v.z * z; }
    /// For a map that only turns and moves.
    Frame of(const Frame& frame) const { return {linear(frame.x), linear(frame.y), linear(frame.z)}; }
    Vec3 operator()(const Vec3& point) const { return linear(point) + origin; }

    /// This map, followed by `next`.
    Transform then(const Transform& next) const {
        return {next.linear(x), next.linear(y), next.linear(z), next(origin)};
    }

    void apply(std::vector<Triangle>& triangles) const {
        for (Triangle& triangle : triangles) {
            for (Vec3& corner : triangle) corner = (*this)(corner);
        }
    }
};

}  // namespace risray
