#pragma once

#include "plugin/vectors.hpp"

namespace risray {

/// Three orthonormal axes.
struct Frame {
    Vec3 x{1, 0, 0};
    Vec3 y{0, 1, 0};
    Vec3 z{0, 0, 1};

    bool operator==(const Frame&) const = default;

    template <class T>
    Vector3<T> to_local(const Vector3<T>& v) const {
        return {dot(v, x), dot(v, y), dot(v, z)};
    }

    template <class T>
    Vector3<T> to_world(const Vector3<T>& v) const {
        return v.x * x + v.y * y + v.z * z;
    }
};

}  // namespace risray
