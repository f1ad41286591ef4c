#pragma once

#include "plugin/cell/reduced_cell.hpp"

namespace risray {

/// How a cell meets plane waves while every load is matched, for all directions in front of it.
/// Fields are power waves in Ludwig's x and y, and directions point away from the tile.
class CellPatterns {
public:
    static CellHost::Table solve(const ReducedCell& cell, const CellHost& host);

    /// From what `solve` returned.
    CellPatterns(const CellLattice& lattice, CellHost::Table table);

    /// The embedded element pattern of each load's port, which serves to receive and to send.
    void of_the_ports(const Vec3& direction, std::span<CVec2> patterns) const;

    /// Those towards `to`. It returns the structural scattering: the orders of the matched array, each spread as by an
    /// evenly lit cell.
    Matrix2 towards(const Vec3& from, const Vec3& to, std::span<CVec2> patterns) const;

private:
    struct Place;

    Place place_of(const Vec3& direction) const;

    int loads_;
    Vec2 step_;
    std::vector<Vector2<int>> orders_;
    CellHost::Table table_;
};

}  // namespace risray
