#pragma once

#include <Eigen/Core>
#include <vector>

namespace risray {

/// The Floquet orders -highest..highest along one axis, as a quadrature rule for sums against a Green's function.
/// That is smooth in the orders beyond `highest_exact`, so there it is needed only at a few nodes.
class OrderAxis {
public:
    /// `incidence` and `step` are direction cosines.
    OrderAxis(double incidence, double step, int highest, int highest_exact);

    /// Of every order, rising.
    const Eigen::VectorXd& cosines() const { return cosines_; }
    /// The exact orders come first, rising.
    const Eigen::VectorXd& nodes() const { return nodes_; }
    int highest_exact() const { return highest_exact_; }

    /// What an order counts for in a sum.
    double weight(int order) const;

    /// Rows of both are orders. Entry (i + j test.cols(), node) of the result is that node's share of the sum over
    /// orders of conj(test_i) source_j.
    Eigen::MatrixXcd fold(const Eigen::MatrixXcd& test, const Eigen::MatrixXcd& source) const;

private:
    struct Panel {
        Eigen::Index first_order, first_node;
        Eigen::MatrixXcd negated_weights;  // by order and node
    };

    void add_panel(int first, int last, std::vector<double>& nodes);

    int highest_, highest_exact_;
    Eigen::VectorXd cosines_, nodes_;
    std::vector<Panel> panels_;
};

}  // namespace risray
