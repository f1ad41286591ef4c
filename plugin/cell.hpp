// Boards of equal printed cells that differ only in their lumped loads, such as PIN diodes and varactors.
#pragma once

#include <algorithm>
#include <stdexcept>

#include "plugin/tiles.hpp"

namespace risray {

/// About the cell's centre, in the tile's x and y; m. What passes the cell's border goes on in its neighbour.
struct CellRectangle {
    Vec2 low, high;
};

/// It carries one even current from the copper at one end to that at the other, and replaces any copper under it.
struct CellLoad {
    CellRectangle place;
    bool is_along_y = false;

    const std::vector<int>& states_in(const ElementLayout& layout) const {
        return is_along_y && !layout.y_states.empty() ? layout.y_states : layout.states;
    }
};

/// Perfectly conducting copper of no thickness, on the front of a grounded board.
struct PrintedCell {
    static constexpr int max_loads = 8;

    Vec2 pitch;                     ///< m
    std::vector<Dielectric> board;  ///< from the front
    std::vector<CellRectangle> copper;
    std::vector<CellLoad> loads;

    /// `axis` is 0 for x and 1 for y.
    bool has_loads_along(int axis) const { return std::ranges::count(loads, axis == 1, &CellLoad::is_along_y) > 0; }
};

/// What is thrown for a cell in which one rectangle is at fault.
struct CellFault : std::invalid_argument {
    CellFault(bool of_a_load, int own_number, const std::string& cause)
        : std::invalid_argument(cause), is_a_load(of_a_load), number(own_number) {}

    bool is_a_load;
    int number;  ///< among the loads, or else the copper
};

/// A resistance, an inductance and a capacitance in series: ohm, H and F. A part that is 0 is left out.
struct SeriesLoad {
    double resistance = 0, inductance = 0, capacitance = 0;

    Complex impedance(double frequency) const {
        const double omega = 2 * pi * frequency;
        return {resistance, omega * inductance - (capacitance == 0 ? 0 : 1 / (omega * capacitance))};
    }
};

/// The impedances that a cell's loads can take.
struct LoadStates {
    int count = 0;
    /// Ohm, at a frequency (Hz). It throws std::invalid_argument for a frequency that it does not cover.
    std::function<Complex(int state, int load, double frequency)> impedance;
};

/// Facts about a printed tile, for reports.
struct CellSummary {
    PrintedCell cell;
    double error = 0;  ///< estimated, of the cell's scattering parameters
    /// Of a steered beam, over that of the layout which follows the phase cell by cell.
    std::optional<double> coupling_gain_db{};
};

/// As many cells as `layout` has, about the tile's centre, with all their coupling.
std::shared_ptr<const Surface> printed_tile(const Aperture& aperture, const PrintedCell& cell, const LoadStates& states,
                                            const ElementLayout& layout);

/// As many cells as fit, in the states that send the most into the beam. Each `group` of so many columns (x) and rows
/// (y) shares one state.
std::shared_ptr<const Surface> printed_tile(const Aperture& aperture, const PrintedCell& cell, const LoadStates& states,
                                            const Steering& steering, Vector2<int> group = {1, 1});

}  // namespace risray
