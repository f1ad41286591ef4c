// Galerkin's method of moments for periodic copper on a substrate, on the Floquet orders of both axes.
#pragma once

#include <span>

#include "plugin/copper/order_axis.hpp"
#include "plugin/floquet/substrate.hpp"

namespace risray {

/// The terms of one component of one sheet's current. Each is a function of x times one of y, given by its orders.
struct CurrentTerms {
    /// The products of each of its functions of x with each of some functions of y.
    struct Group {
        Eigen::MatrixXcd along_x;
        std::vector<Eigen::Index> columns;  ///< of `along_y`
        Eigen::Index first_unknown;         ///< the others follow, with x running faster
    };

    int sheet;
    int component;  ///< 0 for x and 1 for y
    Eigen::MatrixXcd along_y{};
    std::vector<Group> groups{};

    /// Returns their columns.
    std::vector<Eigen::Index> add_along_y(const Eigen::MatrixXcd& functions);
};

/// The substrate's Green's function in mixed potentials: an order of the current J, with the cosines k, makes the
/// field -(vector J + scalar k (k . J)).
class MomentMethod {
public:
    MomentMethod(const Substrate& substrate, OrderAxis x, OrderAxis y);

    const OrderAxis& x() const { return x_; }
    const OrderAxis& y() const { return y_; }

    /// Leaves the orders up to these out of the matrix, for a caller that adds them itself.
    void leave_out(Vector2<int> highest);

    /// Minus the field of each of `count` unknowns, tested with each.
    Eigen::MatrixXcd matrix(std::span<const CurrentTerms> terms, Eigen::Index count) const;

    /// Minus the field, where every order is exact. Both are by twice the sheet plus the component, then by order.
    std::vector<Eigen::MatrixXcd> reaction(const std::vector<Eigen::MatrixXcd>& currents) const;

private:
    struct Potentials {
        Eigen::MatrixXcd vector, scalar;  // by node along x and y
    };

    const Potentials& between(int sheet, int other) const { return potentials_[sheet * sheets_ + other]; }
    CurrentTerms charges_of(CurrentTerms terms) const;
    void add_reactions(const CurrentTerms& test, const CurrentTerms& source, const Eigen::MatrixXcd& potential,
                       Eigen::MatrixXcd& matrix) const;

    OrderAxis x_, y_;
    int sheets_;
    std::vector<Potentials> potentials_;
};

}  // namespace risray
