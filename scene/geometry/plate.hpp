#pragma once

#include "scene/description/frame.hpp"
#include "scene/geometry/shapes.hpp"

namespace risray {

/// The opaque rectangle of a tile. Plates stay out of the World, so that variants of a scene share its walls.
struct Plate {
    /// A plate lies on, and hides, any wall that is this close to it; m.
    static constexpr double mounting_gap = 5e-3;

    Vec3 centre;
    Frame frame;
    Vec2 size;

    Vec3 to_local(const Vec3& point) const { return frame.to_local(point - centre); }
    Vec3 at(Vec2 point, double height = 0) const { return centre + frame.to_world(Vec3{point.x, point.y, height}); }
    Plane plane() const { return Plane::through(centre, frame.z); }

    /// Counter-clockwise.
    std::array<Vec2, 4> outline() const {
        return {{{-size.x / 2, -size.y / 2},
                 {size.x / 2, -size.y / 2},
                 {size.x / 2, size.y / 2},
                 {-size.x / 2, size.y / 2}}};
    }

    Plate mirrored(const Plane& in) const {
        return {in.mirror(centre),
                {in.mirror_direction(frame.x), in.mirror_direction(frame.y), in.mirror_direction(frame.z)},
                size};
    }

    /// Whether the segment passes through the plate, or ends on the wall that it hides.
    bool obstructs(const Vec3& from, const Vec3& to, bool ends_on_a_wall) const {
        const Vec3 a = to_local(from);
        const Vec3 b = to_local(to);
        const auto inside = [&](const Vec3& p) { return std::abs(p.x) <= size.x / 2 && std::abs(p.y) <= size.y / 2; };
        if (ends_on_a_wall && std::abs(b.z) <= mounting_gap && inside(b)) return true;
        return a.z * b.z < 0 && inside(a + a.z / (a.z - b.z) * (b - a));
    }
};

}  // namespace risray
