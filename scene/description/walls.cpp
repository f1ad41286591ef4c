#include "scene/description/walls.hpp"

#include <algorithm>

namespace risray {

// By Moeller and Trumbore's method.
std::optional<WallBehind> wall_behind(const std::vector<Object>& objects, const Vec3& point, const Vec3& facing,
                                      double reach) {
    constexpr double sunk = 5e-3;  // a point this far into a wall is on it; m
    constexpr double seam = 1e-9;
    std::optional<WallBehind> nearest;
    for (const Object& object : objects) {
        for (const auto& [a, b, c] : object.triangles) {
            const Vec3 normal = cross(b - a, c - a);
            const double rate = dot(normal, facing);
            const Vec3 moment = cross(point - a, facing);
            const double u = -dot(c - a, moment) / rate;
            const double v = dot(b - a, moment) / rate;
            const double distance = dot(point - a, normal) / rate;
            if (!(std::min({u, v, 1 - u - v}) > -seam && distance > -sunk && distance <= reach + seam)) continue;
            reach = distance;
            nearest = {&object, distance};
        }
    }
    return nearest;
}

}  // namespace risray
