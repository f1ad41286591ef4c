// The scans across the Brillouin zone are the Fourier transform of the coupling between cells, so that is a
// convolution. Around the tile lie more cells with matched loads, which take what reaches its rim.
#pragma once

#include "plugin/cell/convolution.hpp"
#include "plugin/cell/reduced_cell.hpp"

namespace risray {

/// The scattering matrix S between the loads' ports of a finite grid of cells.
/// Waves have a row for each cell, in the order of a layout, and a column for each load.
class Coupling {
public:
    /// The cells along x and y after which the tile repeats. Its copies change the ports' waves by under 1 %.
    static Vector2<int> period_for(const CellLattice& lattice, Vector2<int> cells);
    static CellHost::Table solve(const ReducedCell& cell, Vector2<int> period, const CellHost& host);

    /// From what `solve` returned.
    Coupling(Vector2<int> cells, Vector2<int> period, int loads, const CellHost::Table& table);

    /// What a port gets back of its own wave.
    const Eigen::RowVectorXcd& self() const { return self_; }

    /// What the ports of a cell get of a wave into port `from` of another, by how many rows and columns they lie
    /// further on: from 1 - rows and 1 - columns, row after row.
    Eigen::MatrixXcd kernel(int from) const;

    /// S `sent`.
    Eigen::MatrixXcd operator*(const Eigen::MatrixXcd& sent) const;

    /// What the loads send into the ports: a = reflections (incident + S a), to a relative residual of `tolerance`.
    /// Throws std::invalid_argument if that cannot be reached.
    Eigen::MatrixXcd solve(const Eigen::MatrixXcd& reflections, const Eigen::MatrixXcd& incident, double tolerance,
                           const Eigen::MatrixXcd& guess = {}) const;

    /// The power that the board takes from those waves alone.
    double dielectric_loss(const Eigen::MatrixXcd& sent) const;

private:
    Strips packed(const Eigen::ArrayXXcd& waves) const;
    Eigen::ArrayXXcd unpacked(const Strips& strips) const;
    Eigen::ArrayXXcd convolved(const Convolution& convolution, const Eigen::MatrixXcd& waves) const;

    Convolution scattering_, loss_;
    Eigen::RowVectorXcd self_;
};

}  // namespace risray
