#pragma once

#include <array>
#include <vector>

#include "plugin/vectors.hpp"

namespace risray {

using PlanLine = std::array<Vec2, 2>;

struct PlanWall {
    PlanLine middle;
    double thickness = 0;  ///< m; 0 if it was drawn as one line
};

/// Lines that run side by side, within `thickest` (m) in all, are one wall. The lines that only close a wall's ends
/// and corners are left out.
std::vector<PlanWall> walls_of(std::vector<PlanLine> lines, double thickest);

}  // namespace risray
