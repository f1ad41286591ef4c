#pragma once

#include <Eigen/Core>
#include <span>

#include "plugin/floquet/modes.hpp"
#include "plugin/surface.hpp"

namespace risray {

/// The stepped surface under one wave, at a fixed truncation, with the gradient of any function of its powers.
/// It solves the same equations as stepped_model, but only for the polarizations that this wave excites.
class CellSolver {
public:
    /// `incidence` is in the profile's frame.
    CellSolver(int cells, Vec2 incidence, double order_step, Polarization polarization, int truncation);

    /// Impedances are over eta.
    void solve(std::span<const Complex> impedances);

    OrderRange orders() const { return propagating_; }
    double power_fraction(int order) const;

    /// Adds the derivative of sum(weight_n power_n) by each cell's reactance, by one adjoint solve.
    /// `weights` has one entry for each of orders().
    void add_gradient(std::span<const double> weights, std::span<double> gradient) const;
    /// Estimated, of the last solve.
    double condition() const { return condition_; }

private:
    /// One component of the field, x or y, across all orders.
    struct Component {
        bool along_x;
        Eigen::MatrixXcd electric;  // row m: of order m, from each of its unknowns
        Eigen::MatrixXcd magnetic;
        Complex incident_electric, incident_magnetic;
    };

    Eigen::Index count() const { return 2 * truncation_ + 1; }
    Eigen::Index width() const { return static_cast<Eigen::Index>(components_.size()); }

    int truncation_;
    OrderRange propagating_;
    Eigen::MatrixXcd indicators_;  // Fourier coefficients -2N..2N of each cell
    Eigen::VectorXd flows_;        // of each order, for unit unknowns and over the incident flow
    std::vector<Component> components_;
    std::vector<Complex> impedances_;
    Eigen::MatrixXcd matrix_;
    Eigen::VectorXcd solution_;
    double condition_ = 1;
};

}  // namespace risray
