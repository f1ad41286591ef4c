#pragma once

#include <functional>

#include "scene/paths/exact_set.hpp"

namespace risray {

/// A launched ray, as it sets out from its source or from a wall.
struct Flight {
    Vec3 from, direction;
    CVec3 field;        ///< its squared norm starts near 1, and falls with each wall
    double weight = 1;  ///< the mean of power() over all launched rays is a share of the transmitter's power
    double travelled = 0;
    Counts earlier;  ///< of the leg before the tile that it comes from
    Trail trail;
    Index facet = no_index;  ///< that it leaves
    bool hidden = false;     ///< it has met a tile, so it exists only in the scene without them

    double power() const { return weight * squared_norm(field); }
    Counts counts() const { return earlier + trail.counts; }
};

/// A straight piece of a flight.
struct Track {
    const Flight& ray;
    double start;        ///< a ray that goes through a wall sets out just short of it, and is beyond it from here; m
    double length;       ///< to the next wall, or far beyond the scene; m
    double hidden_from;  ///< how far along it meets a tile; m
    Index pane;          ///< at its end, if any
    double chance;       ///< a random number of its own
};

using Pending = SmallVector<Flight, 16>;
using TrackSink = std::function<void(const Track&)>;

/// The field after the smallest rotation that takes the direction `from` to `to`.
inline CVec3 turned(const CVec3& field, const Vec3& from, const Vec3& to) {
    return field - dot(field, to) / std::max(1 + dot(from, to), tolerance::rounding) * (from + to);
}

}  // namespace risray
