// Tiles whose cells follow from their steering, for searches and tracking as well as for good.
#pragma once

#include "plugin/tiles.hpp"

namespace risray {

/// Cells for `goal` from a quicker search than `synthesize`.
using CellSource = std::function<std::vector<Complex>(const Steering&)>;

/// The quicker search, which remembers what it has found. It keeps nothing of the goal's steering.
CellSource quick_cells(const DesignGoal& goal);

/// As synthesized_tile, but its summary has no design.
std::shared_ptr<const Surface> quickly_designed_tile(const Aperture& aperture, const DesignGoal& goal,
                                                     const CellSource& cells);

/// A stand-in for any tile that is steered through itself: all the power goes into the beam.
std::shared_ptr<const Surface> ideal_window(const Aperture& aperture, const Steering& steering);

}  // namespace risray
