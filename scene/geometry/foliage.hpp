#pragma once

#include "scene/description/scene.hpp"
#include "scene/geometry/box_tree.hpp"

namespace risray {

/// The parts of a ray that lie in vegetation, in order and apart; m along it.
using Stretches = SmallVector<Span, 4>;

/// How much of the way up to `distance` they make; m.
double depth_within(const Stretches& stretches, double distance);

/// A scene's vegetation, ready for queries. Where volumes overlap, they count once.
class Foliage {
public:
    /// Positions are then relative to `origin`.
    Foliage(const std::vector<Canopy>& canopies, const Vec3& origin);

    bool empty() const { return prisms_.empty(); }
    Stretches along(const Vec3& from, const Vec3& direction, double distance) const;

private:
    std::vector<std::array<Plane, 5>> prisms_;
    BoxTree tree_;
};

}  // namespace risray
