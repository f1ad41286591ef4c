// From a board's designed cells to the copper that makes them.
#pragma once

#include "plugin/synthesis.hpp"

namespace risray {

/// A rectangle in the middle of its column of the period. It repeats along the column at the copper's pitch.
struct CopperShape {
    int sheet = 0;          ///< from the front
    int column = 0;         ///< from y = 0 along the profile's axis
    bool is_strip = false;  ///< unbroken, so that its length is the pitch
    double length = 0;      ///< along the column; m
    double width = 0;       ///< m
};

/// Its figures are those of the shapes as they are drawn, as perfect conductors of no thickness.
struct Copper {
    static constexpr double etching_error = 10e-6;  ///< of each edge; m

    double period = 0;  ///< m
    double pitch = 0;   ///< m
    int columns = 0;    ///< of a period: one for each cell, or several if the cells are wide
    std::vector<CopperShape> shapes;
    double shift = 0;  ///< of the whole pattern along its axis, which gives the beam its phase in a panel; m
    std::map<int, double> power_fractions, transmitted_fractions;
    double efficiency = 0;
    double worst_efficiency = 0;   ///< over every wave to hold
    double etched_efficiency = 0;  ///< with every edge etched too far
    double error = 0;              ///< estimated, of the power fractions
};

/// Starts from shapes that have the design's reactances, and optimizes them together for the goal's own wave, in each
/// of its polarizations. No gap and no shape is narrower than `smallest_gap` (m).
/// Throws std::invalid_argument if the goal has states, or no board, or too many columns or too narrow ones, or if the
/// result is ill-conditioned.
Copper design_copper(const DesignGoal& goal, const Design& design, double smallest_gap);

}  // namespace risray
