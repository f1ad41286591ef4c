#pragma once

#include "scene/description/scene.hpp"
#include "scene/geometry/box_tree.hpp"

namespace risray {

/// What things stand on: a scene's terrain, or else the lowest of its widest surfaces. Positions are the scene's own.
class Ground {
public:
    explicit Ground(std::span<const Object> objects);

    /// Nothing beyond its edge. A scene with no such surface has it level, at the foot of its buildings or at 0.
    std::optional<double> height_at(Vec2 point) const;

    /// Whether any of it may lie within this rectangle.
    bool reaches(Vec2 low, Vec2 high) const;

private:
    struct Face {
        Triangle corners;
        Index object;
    };

    template <class Visit>
    void for_each_height(Vec2 point, Visit visit) const;
    void find_the_widest();

    std::vector<Face> faces_;
    BoxTree tree_;
    std::vector<bool> is_wide_;  // by object
    bool is_terrain_;
    double level_ = infinity;
};

}  // namespace risray
