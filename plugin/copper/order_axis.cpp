#include "plugin/copper/order_axis.hpp"

#include "plugin/floquet/dense_solve.hpp"
#include "plugin/floquet/interpolation.hpp"

namespace risray {

OrderAxis::OrderAxis(double incidence, double step, int highest, int highest_exact)
    : highest_(highest), highest_exact_(std::min(highest_exact, highest)), cosines_(2 * highest + 1) {
    constexpr double widest_panel = 4;  // its last order over its first
    for (int order = -highest; order <= highest; ++order) cosines_[order + highest] = incidence + order * step;
    std::vector<double> nodes(cosines_.data() + highest - highest_exact_,
                              cosines_.data() + highest + highest_exact_ + 1);
    const double span = (highest + 1.0) / (highest_exact_ + 1);
    const int count = static_cast<int>(std::ceil(std::log(span) / std::log(widest_panel)));
    const auto start = [&](int panel) {
        return static_cast<int>(std::lround((highest_exact_ + 1) * std::pow(span, 1.0 * panel / count)));
    };
    for (int panel = 0; panel < count; ++panel) {
        add_panel(start(panel), start(panel + 1) - 1, nodes);
        add_panel(1 - start(panel + 1), -start(panel), nodes);
    }
    nodes_ = Eigen::Map<Eigen::VectorXd>(nodes.data(), std::ssize(nodes));
}

// The sums' tails fall as 1 / N, so the outer half of the orders is worth as much as all beyond it (Richardson).
double OrderAxis::weight(int order) const { return 2 * std::abs(order) > highest_ ? 2 : 1; }

// A polynomial in the cosine's logarithm follows the Green's function to about 1e-4.
void OrderAxis::add_panel(int first, int last, std::vector<double>& nodes) {
    const auto logarithm = [&](int order) { return std::log(std::abs(cosines_[order + highest_])); };
    const ChebyshevNodes rule(logarithm(first), logarithm(last), std::min(5, last - first + 1));
    Panel panel{first + highest_, std::ssize(nodes), Eigen::MatrixXcd(last - first + 1, rule.count())};
    for (int node = 0; node < rule.count(); ++node) {
        nodes.push_back(std::copysign(std::exp(rule[node]), first));
        for (int order = first; order <= last; ++order)
            panel.negated_weights(order - first, node) = -weight(order) * rule.weight(node, logarithm(order));
    }
    panels_.push_back(std::move(panel));
}

Eigen::MatrixXcd OrderAxis::fold(const Eigen::MatrixXcd& test, const Eigen::MatrixXcd& source) const {
    const auto pairs_of = [&](Eigen::Index first, Eigen::Index count) {
        const Eigen::MatrixXcd left = test.middleRows(first, count).adjoint();
        Eigen::MatrixXcd pairs(test.cols() * source.cols(), count);
        for (Eigen::Index order = 0; order < count; ++order) {
            for (Eigen::Index j = 0; j < source.cols(); ++j)
                pairs.col(order).segment(j * left.rows(), left.rows()) = source(first + order, j) * left.col(order);
        }
        return pairs;
    };
    Eigen::MatrixXcd folded = Eigen::MatrixXcd::Zero(test.cols() * source.cols(), nodes_.size());
    folded.leftCols(2 * highest_exact_ + 1) = pairs_of(highest_ - highest_exact_, 2 * highest_exact_ + 1);
    for (int order = -highest_exact_; order <= highest_exact_; ++order)
        folded.col(order + highest_exact_) *= weight(order);
    for (const auto& [first_order, first_node, weights] : panels_) {
        constexpr Eigen::Index at_a_time = 96;
        for (Eigen::Index done = 0; done < weights.rows(); done += at_a_time) {
            const Eigen::Index count = std::min(at_a_time, weights.rows() - done);
            subtract_product(folded.middleCols(first_node, weights.cols()), pairs_of(first_order + done, count),
                             weights.middleRows(done, count));
        }
    }
    return folded;
}

}  // namespace risray
