#pragma once

#include <string>

#include "plugin/vectors.hpp"

namespace risray {

/// A tile, a plate or an access point, where a placement would put it.
struct PlacedDevice {
    Vec3 position;
    Vec3 normal;                ///< of its wall; zero for an access point that hangs free
    Vec3 target;                ///< of a tile's beam
    std::string source;         ///< the transmitter that a tile is steered from; empty for an access point
    std::string name;           ///< in the placed scene, if it was chosen
    double sticks_out_m = NAN;  ///< a chosen plate's front edge, from its wall
};

}  // namespace risray
