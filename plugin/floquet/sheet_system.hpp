// The currents on a stack's sheets, order by order.
#pragma once

#include <Eigen/Core>

#include "plugin/floquet/floquet_model.hpp"
#include "plugin/floquet/substrate.hpp"

namespace risray {

/// Term p of the three Toeplitz matrices in a sheet's conditions, [a] E_x = [b] eta J_x and E_y = [c] eta J_y.
struct SheetTerms {
    Complex a, b, c;
};

class SheetSystem {
public:
    using Terms = std::function<SheetTerms(int sheet, int p)>;

    SheetSystem(Substrate substrate, double order_step, OrderRange orders, const Terms& terms);

    /// Eliminates the orders outside `kept` (a Schur complement). Deeply evanescent orders hardly feel the incidence,
    /// so the small system that remains is exact at `incidence` and serves its neighbourhood.
    void freeze_outer_orders(Vec2 incidence, OrderRange kept, double& condition);

    Responses solve(Vec2 incidence, OrderRange wanted, double& condition) const;

private:
    /// Of a sheet's x component or TE current. The y component or the TM current follows.
    Eigen::Index index(int order, int sheet = 0) const {
        return 2 * (static_cast<Eigen::Index>(order - orders_.first) * substrate_.sheets() + sheet);
    }
    Eigen::MatrixXcd matrix(Vec2 incidence) const;

    Substrate substrate_;
    double step_;
    OrderRange orders_;
    Eigen::MatrixXcd on_fields_, on_currents_;  // the conditions are on_fields_ E = on_currents_ eta J
};

}  // namespace risray
