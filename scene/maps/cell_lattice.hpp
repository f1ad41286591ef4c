#pragma once

#include "scene/paths/site.hpp"
#include "scene/results/power_map.hpp"
#include "scene/sums/corners.hpp"

namespace risray {

/// Every few cells of a map along each side. A node is the first sample of its cell.
class CellLattice {
public:
    /// With a stride under 2, it has no nodes.
    CellLattice(const PowerMap& map, const Site& site, int stride);

    int stride() const { return stride_; }
    double spacing() const { return stride_ * map_.grid.cell; }
    std::size_t size() const { return columns_ * rows_; }

    /// no_index if the cell is none.
    Index node_at(Index cell) const;
    /// The cells of the nodes that a cell may be interpolated from.
    SmallVector<Index, 4> cells_around(Index cell) const;
    /// None if the sample sees too little of them.
    Mix corners_seen(Index cell, std::size_t sample) const;

private:
    Vec2 place_of(Index cell, std::size_t sample) const;
    /// no_index beyond the map, or outside its polygon.
    Index cell_at(Index node) const;

    const PowerMap& map_;
    const Site& site_;
    int stride_;
    std::size_t columns_ = 0, rows_ = 0;
};

}  // namespace risray
