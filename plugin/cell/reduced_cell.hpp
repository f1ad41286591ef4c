// A tile needs tens of thousands of scans. So a few are solved in full, their currents become a reduced basis of some
// dozens of unknowns, and the equations on it are interpolated across the Brillouin zone.
#pragma once

#include "plugin/cell/cell_host.hpp"
#include "plugin/cell/scan.hpp"
#include "plugin/floquet/interpolation.hpp"

namespace risray {

class ReducedCell {
public:
    /// Refines the mesh until it settles, and reduces it. Throws std::invalid_argument.
    static CellHost::Table solve(const PrintedCell& cell, const CellLattice& lattice, const CellHost& host);

    /// From what `solve` returned.
    ReducedCell(CellLattice lattice, const CellHost::Table& table);

    const CellLattice& lattice() const { return lattice_; }
    /// Over eta: the impedances that match the loads' ports near broadside.
    const Eigen::VectorXcd& references() const { return references_; }
    /// Of the mesh.
    double fineness() const { return fineness_; }
    /// Estimated, of the entries of a scattering matrix.
    double error() const { return error_; }

    /// For scans that share their cosine along x.
    std::vector<ScanResponse> scans(double u, std::span<const double> vs) const;
    ScanResponse scan(Vec2 cosines) const { return scans(cosines.x, {&cosines.y, 1})[0]; }

private:
    CellLattice lattice_;
    double fineness_, error_;
    Eigen::Index size_;     // of the basis
    ChebyshevNodes nodes_;  // in steps between orders
    Eigen::VectorXcd references_;
    Eigen::MatrixXcd systems_;  // a column for each node along x, with those along y below each other
};

}  // namespace risray
