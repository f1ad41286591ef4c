// The ways from a row's last edge down to an antenna.
#pragma once

#include <optional>

#include "scene/paths/beam_splitter.hpp"
#include "scene/paths/site.hpp"

namespace risray {

struct Descent {
    struct Touch {
        Step step;
        Index pane;
        Vec3 point;
    };

    Vec3 image;                   ///< of the antenna, in the mirrors
    Vec3 bend;                    ///< on the edge
    SmallVector<Touch, 2> walls;  ///< from the antenna up to the edge
    double strength = 1;          ///< roughly, its power over that of the straight one
};

using Descents = SmallVector<Descent, 5>;

/// The last edge of a row, and the point that the wave comes to it from.
struct Brink {
    const Wedge& wedge;
    Vec3 before;
};

/// The straight one first. Then by way of the ground, the facing wall, both, and the walls on both sides.
Descents descents_in_the_street(const Site& site, const WallLoss& loss, const Brink& brink, const Vec3& antenna);

Descent straight_descent(const Brink& brink, const Vec3& antenna);

/// Through the walls or the roof of the building that the antenna is in, if they let waves through.
Descents descents_into_a_building(const Site& site, const Brink& brink, const Vec3& antenna);

/// From under a roof, the first point in the open on the level way towards `goal`, if only slabs lie between.
std::optional<Vec3> way_out(const Site& site, const Vec3& antenna, const Vec3& goal);

}  // namespace risray
