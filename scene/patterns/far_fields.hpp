#pragma once

#include <array>

#include "scene/description/tile.hpp"
#include "scene/progress.hpp"

namespace risray {

/// Rows of the matrix F in E = F E_incident exp(-jkr) / r, far from a tile; m. Phases are those at its centre.
using Dyad = std::array<CVec3, 3>;

struct FarFields {
    std::vector<Dyad> dyads;
    Messages warnings;
};

/// One dyad for each pair of directions of travel. All is in the scene's axes, and zero behind the tile.
FarFields compute_far_fields(const Tile& tile, std::span<const Vec3> incident, std::span<const Vec3> outgoing,
                             const Progress& progress = no_progress);

}  // namespace risray
