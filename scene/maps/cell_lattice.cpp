#include "scene/maps/cell_lattice.hpp"

namespace risray {

CellLattice::CellLattice(const PowerMap& map, const Site& site, int stride) : map_(map), site_(site), stride_(stride) {
    if (stride < 2) return;
    columns_ = map.grid.columns / stride + 2;
    rows_ = map.grid.rows / stride + 2;
}

Index CellLattice::node_at(Index cell) const {
    const int row = static_cast<int>(cell) / map_.grid.columns;
    const int column = static_cast<int>(cell) % map_.grid.columns;
    if (size() == 0 || row % stride_ != 0 || column % stride_ != 0) return no_index;
    return row / stride_ * columns_ + column / stride_;
}

Index CellLattice::cell_at(Index node) const {
    const int row = static_cast<int>(node / columns_) * stride_;
    const int column = static_cast<int>(node % columns_) * stride_;
    if (row >= map_.grid.rows || column >= map_.grid.columns) return no_index;
    const Index cell = row * map_.grid.columns + column;
    return map_.classes[cell] != CellClass::outside_polygon ? cell : no_index;
}

Vec2 CellLattice::place_of(Index cell, std::size_t sample) const {
    const std::size_t samples = map_.grid.samples;
    const std::size_t x = cell % map_.grid.columns * samples + sample % samples;
    const std::size_t y = cell / map_.grid.columns * samples + sample / samples;
    const auto steps = static_cast<double>(samples * stride_);
    return {static_cast<double>(x) / steps, static_cast<double>(y) / steps};
}

SmallVector<Index, 4> CellLattice::cells_around(Index cell) const {
    SmallVector<Index, 4> cells;
    if (size() == 0) return cells;
    const auto has_a_cell = [&](Index node, unsigned /*corner*/) { return cell_at(node) != no_index; };
    for (const PointShare& corner :
         corners_around(place_of(cell, map_.grid.samples_per_cell() - 1), columns_, has_a_cell))
        cells.push_back(cell_at(corner.point));
    return cells;
}

Mix CellLattice::corners_seen(Index cell, std::size_t sample) const {
    constexpr double least_share = 0.1;
    if (size() == 0) return {};
    const Vec3 here = site_.world.spot_at(map_.grid.sample(cell, sample));
    Crossings none;
    Mix corners = corners_around(place_of(cell, sample), columns_, [&](Index node, unsigned /*corner*/) {
        const Index other = cell_at(node);
        return other != no_index && site_.rays.passes({here, site_.world.spot_at(map_.grid.sample(other, 0))}, 0, none);
    });
    return normalize(corners) >= least_share ? corners : Mix{};
}

}  // namespace risray
