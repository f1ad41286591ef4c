#pragma once

#include <Eigen/Core>
#include <span>

#include "plugin/floquet/substrate.hpp"

namespace risray {

/// Where power can leave: an order, on the source's side or the other.
struct Outlet {
    int order = 0;
    bool transmitted = false;

    auto operator<=>(const Outlet&) const = default;
};

/// Stepped sheets under one wave, at a fixed truncation, with the gradient of any function of their powers.
/// It solves the same equations as SheetSystem, but only for the polarizations that this wave excites.
class CellSolver {
public:
    /// `cells` are those of one sheet. `incidence` is in the profile's frame.
    CellSolver(const Substrate& substrate, int cells, Vec2 incidence, double order_step, Polarization polarization,
               int truncation);

    /// Impedances are over eta, sheet after sheet.
    void solve(std::span<const Complex> impedances);

    OrderRange orders() const { return propagating_; }
    double power_fraction(Outlet outlet) const;
    /// In the incident wave's polarization, as a Line has it.
    Complex amplitude(Outlet outlet) const { return amplitude(outlet, driven_); }

    /// Adds the derivative of sum(weight power) by each cell's reactance, by one adjoint solve.
    void add_gradient(std::span<const std::pair<Outlet, double>> weights, std::span<double> gradient) const;
    /// Estimated, of the last solve.
    double condition() const { return condition_; }

private:
    /// A polarization of the currents, and the component of the conditions that goes with it: TE and x, or TM and y.
    struct Kind {
        bool along_x;
        std::vector<Line> lines;  // by order
        std::vector<Vec2> directions;

        double part_of(Vec2 direction) const { return along_x ? direction.x : direction.y; }
    };

    Eigen::Index count() const { return 2 * truncation_ + 1; }
    Eigen::Index first(std::size_t kind, int sheet) const {
        return (static_cast<Eigen::Index>(kind) * sheets_ + sheet) * count();
    }
    Complex amplitude(Outlet outlet, std::size_t kind) const;
    double flow(int order) const { return relative_flow(incidence_, order, step_); }
    void fill_conditions(std::size_t component, int sheet, Eigen::VectorXcd& drive);
    Complex weighed_field(const Kind& component, int sheet, Eigen::Index order) const;

    int sheets_;
    int truncation_;
    OrderRange propagating_;
    Vec2 incidence_;
    double step_;
    Eigen::MatrixXcd indicators_;  // Fourier coefficients -2N..2N of each cell
    std::vector<Kind> kinds_;
    std::size_t driven_ = 0;
    std::vector<Complex> impedances_;
    Eigen::MatrixXcd matrix_;
    Eigen::VectorXcd currents_;
    double condition_ = 1;
};

}  // namespace risray
