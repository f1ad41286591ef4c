// Two tiles in a row: what the first sends on becomes waves onto the second.
#pragma once

#include "scene/fields/incoming_waves.hpp"

namespace risray {

/// One variant's tile under some of the waves that come straight to it.
struct LitTile {
    const Tile& tile;
    Index group;  ///< the first tile of its panel, or else its own number
    const IncomingWaves& incoming;
    const Lighting& lighting;
};

/// All that the `givers` send onto a face along exact legs.
std::vector<HandedWave> hand_over(const PathFinder& paths, const Medium& medium, std::span<const LitTile> givers,
                                  Index face);

}  // namespace risray
