#include "plugin/copper/moment_method.hpp"

#include <numeric>

#include "plugin/floquet/dense_solve.hpp"

namespace risray {
namespace {

using Eigen::Index;
using Eigen::MatrixXcd;

}  // namespace

std::vector<Index> CurrentTerms::add_along_y(const MatrixXcd& functions) {
    std::vector<Index> columns(functions.cols());
    std::iota(columns.begin(), columns.end(), along_y.cols());
    along_y.conservativeResize(functions.rows(), along_y.cols() + functions.cols());
    along_y.rightCols(functions.cols()) = functions;
    return columns;
}

MomentMethod::MomentMethod(const Substrate& substrate, OrderAxis x, OrderAxis y)
    : x_(std::move(x)), y_(std::move(y)), sheets_(substrate.sheets()) {
    const MatrixXcd zeros = MatrixXcd::Zero(x_.nodes().size(), y_.nodes().size());
    potentials_.assign(static_cast<std::size_t>(sheets_) * sheets_, {zeros, zeros});
    for (Index j = 0; j < zeros.cols(); ++j) {
        for (Index i = 0; i < zeros.rows(); ++i) {
            const Vec2 cosines{x_.nodes()[i], y_.nodes()[j]};
            const Line te = substrate.line(cosines, Polarization::te);
            const Line tm = substrate.line(cosines, Polarization::tm);
            for (int pair = 0; pair < sheets_ * sheets_; ++pair) {
                const auto [s, t] = std::div(pair, sheets_);
                potentials_[pair].vector(i, j) = te.coupling(s, t);
                potentials_[pair].scalar(i, j) =
                    (tm.coupling(s, t) - te.coupling(s, t)) / (dot(cosines, cosines) + 1e-14);
            }
        }
    }
}

void MomentMethod::leave_out(Vector2<int> highest) {
    for (Potentials& pair : potentials_) {
        for (MatrixXcd* potential : {&pair.vector, &pair.scalar}) {
            potential
                ->block(x_.highest_exact() - highest.x, y_.highest_exact() - highest.y, 2 * highest.x + 1,
                        2 * highest.y + 1)
                .setZero();
        }
    }
}

CurrentTerms MomentMethod::charges_of(CurrentTerms terms) const {
    if (terms.component == 1 && !terms.groups.empty()) terms.along_y = y_.cosines().asDiagonal() * terms.along_y;
    for (CurrentTerms::Group& group : terms.groups) {
        if (terms.component == 0) group.along_x = x_.cosines().asDiagonal() * group.along_x;
    }
    return terms;
}

// Terms are products, so for each node along x the sums along y are done once for all terms along x.
void MomentMethod::add_reactions(const CurrentTerms& test, const CurrentTerms& source, const MatrixXcd& potential,
                                 MatrixXcd& matrix) const {
    const MatrixXcd sums = product(potential, y_.fold(test.along_y, source.along_y).transpose());
    for (const CurrentTerms::Group& rows : test.groups) {
        for (const CurrentTerms::Group& columns : source.groups) {
            std::vector<Index> pairs;
            for (const Index j : columns.columns) {
                for (const Index i : rows.columns) pairs.push_back(i + j * test.along_y.cols());
            }
            const MatrixXcd blocks = product(x_.fold(rows.along_x, columns.along_x), sums(Eigen::all, pairs));
            const Index height = rows.along_x.cols();
            const Index width = columns.along_x.cols();
            for (Index pair = 0; pair < blocks.cols(); ++pair) {
                const auto [j, i] = std::div(pair, std::ssize(rows.columns));
                matrix.block(rows.first_unknown + i * height, columns.first_unknown + j * width, height, width) +=
                    Eigen::Map<const MatrixXcd>(&blocks(0, pair), height, width);
            }
        }
    }
}

MatrixXcd MomentMethod::matrix(std::span<const CurrentTerms> terms, Index count) const {
    std::vector<CurrentTerms> charges;
    for (const CurrentTerms& own : terms) charges.push_back(charges_of(own));
    MatrixXcd sums = MatrixXcd::Zero(count, count);
    for (std::size_t a = 0; a < terms.size(); ++a) {
        for (std::size_t b = 0; b < terms.size(); ++b) {
            if (terms[a].groups.empty() || terms[b].groups.empty()) continue;
            const Potentials& potentials = between(terms[a].sheet, terms[b].sheet);
            add_reactions(charges[a], charges[b], potentials.scalar, sums);
            if (terms[a].component == terms[b].component) add_reactions(terms[a], terms[b], potentials.vector, sums);
        }
    }
    return sums;
}

std::vector<MatrixXcd> MomentMethod::reaction(const std::vector<MatrixXcd>& currents) const {
    const auto weights_of = [](const OrderAxis& axis) {
        Eigen::VectorXd weights(axis.cosines().size());
        for (int i = 0; i < weights.size(); ++i) weights[i] = axis.weight(i - axis.highest_exact());
        return weights;
    };
    const auto u = x_.cosines().asDiagonal();
    const auto v = y_.cosines().asDiagonal();
    std::vector<MatrixXcd> fields(currents.size(), MatrixXcd::Zero(x_.cosines().size(), y_.cosines().size()));
    for (int pair = 0; pair < sheets_ * sheets_; ++pair) {
        const std::size_t s = 2 * static_cast<std::size_t>(pair / sheets_);
        const std::size_t t = 2 * static_cast<std::size_t>(pair % sheets_);
        const auto& [vector, scalar] = potentials_[pair];
        const MatrixXcd voltage = scalar.cwiseProduct(u * currents[t] + currents[t + 1] * v);
        fields[s] += vector.cwiseProduct(currents[t]) + u * voltage;
        fields[s + 1] += vector.cwiseProduct(currents[t + 1]) + voltage * v;
    }
    for (MatrixXcd& field : fields) field = weights_of(x_).asDiagonal() * field * weights_of(y_).asDiagonal();
    return fields;
}

}  // namespace risray
