#pragma once

#include <functional>
#include <string>

#include "scene/paths/route.hpp"

namespace risray {

/// A path's complex gain into each port of a receiver. An unused port stays zero.
using Ports = std::array<Complex, 2>;

inline double power(const Ports& ports) { return std::norm(ports[0]) + std::norm(ports[1]); }

/// One path to one receiver. The pointers live as long as the call that reports it.
struct Arrival {
    Index slot;  ///< the receiver's place in its batch
    Index transmitter;
    Ports amplitude;
    double length;
    const Route* route;               ///< from the transmitter, to the receiver or the tile
    const Route* outgoing = nullptr;  ///< from the receiver back to the tile
    Index tile = no_index;
    Index variant = no_index;  ///< of the tile's surface

    /// Where the wave comes from, as the receiver sees it.
    Vec3 source_direction() const { return outgoing != nullptr ? outgoing->departure : -route->arrival; }
};

using ArrivalSink = std::function<void(const Arrival&)>;

}  // namespace risray
