#pragma once

#include "plugin/cell.hpp"
#include "plugin/cell/cell_host.hpp"
#include "plugin/floquet/modes.hpp"

namespace risray {

class CoupledArray;

/// A board of printed cells, apart from its size and its layout. Each function throws std::invalid_argument.
struct PrintedBoard {
    PrintedCell cell;
    LoadStates states;
    CellHost host{};

    /// As many columns (x) and rows (y) as fit on a tile of `size`.
    Vector2<int> cells_on(Vec2 size) const;

    /// Of each state, if every cell of an endless board has it. Fields are in Ludwig's x and y.
    std::vector<Matrix2> uniform_reflections(double frequency, Vec2 incidence) const;
    /// The same at normal incidence, by frequency, on the mesh that has settled at `centre`. It is quicker than a
    /// solution of the whole cell at each. A frequency that cannot be solved gets no entries.
    std::vector<std::vector<Matrix2>> uniform_reflections(double centre, std::span<const double> frequencies) const;

    std::shared_ptr<const Surface> tile(const Aperture& aperture, const ElementLayout& layout) const;
    /// In haste, the search for the states is short.
    std::shared_ptr<const Surface> steered_tile(const Aperture& aperture, const Steering& steering, Vector2<int> group,
                                                bool in_haste = false) const;
    /// With every load matched to its port.
    std::shared_ptr<const Surface> matched_tile(const Aperture& aperture, int columns, int rows) const;
};

/// Null for a surface that is not printed.
const CoupledArray* coupled_array_of(const Surface& surface);

}  // namespace risray
