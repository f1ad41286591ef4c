// The infinite array of one cell under one scan: a phase step from cell to cell, given as direction cosines.
#pragma once

#include "plugin/cell/cell_mesh.hpp"

namespace risray {

/// A cell's equations for one scan. They leave out its low orders, which alone can propagate or be guided. What is left
/// is smooth in the scan.
struct ScanSystem {
    Eigen::MatrixXcd matrix;
    /// Of each unknown (row): for each low order its x and y parts, and then its current in each load.
    Eigen::MatrixXcd spectra;

    /// The same on the real combinations of unknowns in the columns of `basis`, which keeps it passive and reciprocal.
    ScanSystem projected(const Eigen::MatrixXcd& basis) const;
};

/// The generalized scattering matrix. Its ports are the loads, and then the x and y polarizations of each order that
/// propagates, by Ludwig's third definition. All are power waves.
struct ScanResponse {
    Eigen::MatrixXcd scattering;
    std::vector<Vector2<int>> orders;  ///< counted from the scan that was asked for
    Eigen::MatrixXcd currents;         ///< the unknowns, under each port's wave

    /// The first of an order's two ports; -1 if it does not propagate.
    Eigen::Index port_of(Vector2<int> order) const;
    /// Of the mirror order, for each row of `loads`, if every cell's loads have those reflections.
    std::vector<Matrix2> reflections(const Eigen::MatrixXcd& loads) const;
};

/// What all scans of a cell at one frequency share.
class CellLattice {
public:
    /// Throws std::invalid_argument.
    CellLattice(const PrintedCell& cell, double frequency);

    int loads() const { return loads_; }
    double wavenumber() const { return wavenumber_; }
    /// Between orders, in direction cosines.
    Vec2 step() const { return step_; }
    /// The same scan, within the first Brillouin zone.
    Vec2 folded(Vec2 scan) const { return {std::remainder(scan.x, step_.x), std::remainder(scan.y, step_.y)}; }

    /// `scan` must be within the first zone.
    ScanSystem system(const CellMesh& mesh, Vec2 scan) const;
    /// The system for minus the scan, which reciprocity gives.
    ScanSystem reversed(const ScanSystem& system) const;

    /// `system` is for the folded scan. A load's wave is zero where it has its impedance in `references`, over eta.
    ScanResponse respond(const ScanSystem& system, Vec2 scan, const Eigen::VectorXcd& references) const;

private:
    int low_orders() const { return (2 * low_.x + 1) * (2 * low_.y + 1); }
    Vector2<int> low_order(int number) const {
        return {number % (2 * low_.x + 1) - low_.x, number / (2 * low_.x + 1) - low_.y};
    }

    Substrate substrate_;
    int loads_;
    double wavenumber_;
    Vec2 step_;
    double area_;       // rad^2
    Vector2<int> low_;  // the highest of the low orders
};

}  // namespace risray
