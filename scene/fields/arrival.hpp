#pragma once

#include <functional>

#include "scene/fields/shortlist.hpp"
#include "scene/fields/tile_shadow.hpp"

namespace risray {

/// A path's complex gain into each port of a receiver. An unused port stays zero.
using Ports = CVec2;

inline double power(const Ports& ports) { return squared_norm(ports); }

/// A part of a path that adds to others of the same ray as a field, even in a sum of powers.
struct LockedPart {
    StepsKey ray;
    Ports amplitude;
};

/// One path to one receiver. The pointers live as long as the call that reports it.
struct Arrival {
    Index slot;  ///< the receiver's place in its batch
    Index transmitter;
    /// From the transmitter on. The one after the last tile runs backwards, from the receiver to that tile.
    SmallVector<const Leg*, 3> legs;
    SmallVector<Index, 2> tiles;  ///< between the legs
    Index variant = no_index;     ///< of the tiles' surfaces
    double length = 0;
    Ports amplitude;
    /// What tiles do to a path that is there without them too. A path by way of a tile has it in its amplitude.
    Shadow shadow;
    SmallVector<LockedPart, 2> locked;
    double unlocked_power = 0;
    double doubt = 0;  ///< the error of its power, where it fades out
    PathKey path_key;  ///< only with a shortlist

    /// Where the wave comes from, as the receiver sees it.
    Vec3 source_direction() const { return tiles.empty() ? -legs.back()->arrival() : legs.back()->departure; }
};

/// Positive while the path shortens; Hz. Walls and tiles stand still.
inline double doppler_shift(const Arrival& arrival, const Device& transmitter, const Device& receiver,
                            double wavelength) {
    return (dot(transmitter.velocity, arrival.legs[0]->departure) +
            dot(receiver.velocity, arrival.source_direction())) /
               wavelength +
           0.0;
}

using ArrivalSink = std::function<void(const Arrival&)>;

}  // namespace risray
