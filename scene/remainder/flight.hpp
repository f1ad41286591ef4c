#pragma once

#include <functional>

#include "scene/fields/absorption.hpp"
#include "scene/geometry/foliage.hpp"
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
    Index past = 0;          ///< as a Chronicler numbers it
    Exposure exposure;       ///< which is not in its field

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
    const Absorption* absorption;  ///< null if nothing absorbs
    const Stretches& foliage;

    Exposure exposure_at(double distance) const {
        return {ray.exposure.length + distance, ray.exposure.foliage + depth_within(foliage, distance)};
    }
};

using Pending = SmallVector<Flight, 16>;
using TrackSink = std::function<void(const Track&)>;

/// What a ray has just done at a wall.
struct Meeting {
    enum class Kind : std::uint8_t { mirrored, scattered, passed };

    Kind kind;
    Index pane;
    double cosine;
};

/// Keeps the past of rays. Given the number of one's past and what it met next, it returns the number of its new past.
using Chronicler = std::function<Index(Index past, const Meeting&)>;

}  // namespace risray
