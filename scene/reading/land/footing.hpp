#pragma once

#include "scene/geometry/ground.hpp"
#include "scene/reading/context.hpp"

namespace risray {

/// What an entry's buildings, walls or trees stand on: the ground, or a level.
struct Footing {
    const Ground* ground = nullptr;
    double lift = 0;  ///< above the ground, or else the level's z

    std::optional<double> at(Vec2 point) const {
        const std::optional<double> height = ground != nullptr ? ground->height_at(point) : 0;
        return height ? std::optional(*height + lift) : std::nullopt;
    }

    /// The lowest and the highest along a line. Nothing if it leaves the ground.
    std::optional<Span> along(const std::vector<Vec2>& line) const;

    /// The z of the bottom and the top of a building with these heights.
    Span elevation(const Span& along_the_walls, double bottom, double top) const;
};

/// Whether an entry of `geometry` stands on the ground, and so is read after the others. With a terrain, all
/// buildings, walls and vegetation do, unless they have a `base`.
bool stands_on_the_ground(const Node& entry, const ReadContext& context);

/// From an entry's `base` or `above_ground`.
Footing read_footing(Fields& entry, ReadContext& context);

}  // namespace risray
