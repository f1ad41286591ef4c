#pragma once

#include "scene/description/frame.hpp"
#include "scene/geometry/box_tree.hpp"

namespace risray {

/// The opaque rectangle of a tile. Plates stay out of the World, so that variants of a scene share its walls.
struct Plate {
    /// A plate lies on, and hides, any wall that is this close to it; m.
    static constexpr double mounting_gap = 5e-3;

    Vec3 centre;
    Frame frame;
    Vec2 size;
    Index wall = no_index;   ///< the pane that its centre lies on
    bool transmits = false;  ///< then the tile has two faces, and stands in for the wall on both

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

    /// Whether it takes a ray that its wall would reflect.
    bool faces(const Vec3& direction) const { return transmits || dot(direction, frame.z) < 0; }

    bool lies_on(const Plane& other) const {
        constexpr double parallel = 0.999;
        return std::abs(other.height(centre)) <= mounting_gap && std::abs(dot(other.normal, frame.z)) > parallel;
    }

    bool covers(const Vec3& local) const { return std::abs(local.x) <= size.x / 2 && std::abs(local.y) <= size.y / 2; }
};

}  // namespace risray
