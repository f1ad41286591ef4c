// What it takes to build and to drive a scene's tiles.
#pragma once

#include "plugin/copper.hpp"
#include "scene/patterns/pattern_results.hpp"

namespace risray {

/// A tile of type `passive`. Its surface's `summary().synthesis` has its design.
struct DesignedTile {
    MountedTile tile;
    std::optional<Copper> copper;  ///< for one on a board
    double smallest_gap = 0;       ///< m
    bool is_a_lens = false;        ///< then the cells are those of its centre
};

/// States run row after row from the top, each towards the tile's +y.
struct ChosenStates {
    struct Entry {
        std::string name;  ///< empty for a point
        Vec3 target;
        std::vector<int> states;
        std::vector<int> y_states{};
    };

    std::string tile;
    Vec2 size;  ///< along its x and y; m
    int columns = 0;
    int rows = 0;
    std::vector<Complex> reflections;  ///< of each state, at the design's incidence; of a cell, at normal incidence
    std::vector<int> states;
    std::vector<Entry> codebook;
    std::vector<int> y_states{};  ///< of the loads along y, if a printed cell has loads along both axes
    /// Under the design's wave, polarized along the tile's x, or along each axis that a printed cell has loads along.
    /// For a lens, it is that of the same tile without its focus.
    std::vector<PowerBalance> balances{};
    std::optional<CellReport> cell{};
};

struct DesignResults {
    std::vector<DesignedTile> passive;
    std::vector<ChosenStates> elements;  ///< of the tiles whose states risray chose, and of printed ones
    Messages warnings;
};

}  // namespace risray
