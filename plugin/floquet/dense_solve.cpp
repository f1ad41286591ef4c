// Each step halves its problem, so nearly all of the work is in subtract_product (Toledo's recursive LU).
#include "plugin/floquet/dense_solve.hpp"

#include <vector>

namespace risray {
namespace {

using Eigen::Index;
using Block = Eigen::Ref<Eigen::MatrixXcd>;
using ConstBlock = Eigen::Ref<const Eigen::MatrixXcd>;

// The diagonal of `lower` counts as ones.
void solve_lower(const ConstBlock& lower, Block right) {
    const Index half = lower.rows() / 2;
    const Index rest = lower.rows() - half;
    if (half == 0) return;
    solve_lower(lower.topLeftCorner(half, half), right.topRows(half));
    subtract_product(right.bottomRows(rest), lower.bottomLeftCorner(rest, half), right.topRows(half));
    solve_lower(lower.bottomRightCorner(rest, rest), right.bottomRows(rest));
}

void solve_upper(const ConstBlock& upper, Block right) {
    const Index half = upper.rows() / 2;
    const Index rest = upper.rows() - half;
    if (half == 0) {
        right *= 1.0 / upper(0, 0);
        return;
    }
    solve_upper(upper.bottomRightCorner(rest, rest), right.bottomRows(rest));
    subtract_product(right.topRows(half), upper.topRightCorner(half, rest), right.bottomRows(rest));
    solve_upper(upper.topLeftCorner(half, half), right.topRows(half));
}

// Row i was swapped with row i + jumps[i].
void swap_rows(Block block, const Index* jumps, Index count) {
    for (Index column = 0; column < block.cols(); ++column) {
        for (Index i = 0; i < count; ++i) std::swap(block(i, column), block(i + jumps[i], column));
    }
}

void factor(Block tall, Index* jumps) {
    const Index half = tall.cols() / 2;
    const Index rest = tall.cols() - half;
    const Index below = tall.rows() - half;
    if (half == 0) {
        tall.col(0).cwiseAbs2().maxCoeff(jumps);
        swap_rows(tall, jumps, 1);
        tall.col(0).tail(tall.rows() - 1) *= 1.0 / tall(0, 0);
        return;
    }
    factor(tall.leftCols(half), jumps);
    swap_rows(tall.rightCols(rest), jumps, half);
    solve_lower(tall.topLeftCorner(half, half), tall.topRightCorner(half, rest));
    subtract_product(tall.bottomRightCorner(below, rest), tall.bottomLeftCorner(below, half),
                     tall.topRightCorner(half, rest));
    factor(tall.bottomRightCorner(below, rest), jumps + half);
    swap_rows(tall.bottomLeftCorner(below, half), jumps + half, rest);
}

}  // namespace

Eigen::MatrixXcd product(const ConstBlock& left, const ConstBlock& right) {
    Eigen::MatrixXcd result = Eigen::MatrixXcd::Zero(left.rows(), right.cols());
    subtract_product(result, left, right);
    result = -result;
    return result;
}

Eigen::MatrixXcd orthonormal_basis(Eigen::MatrixXcd columns, double tolerance) {
    Eigen::MatrixXcd basis(columns.rows(), std::min(columns.rows(), columns.cols()));
    Index count = 0;
    for (Index largest = 0; count < basis.cols() && columns.colwise().norm().maxCoeff(&largest) > tolerance; ++count) {
        basis.col(count) = columns.col(largest).normalized();
        subtract_product(columns, basis.col(count), basis.col(count).adjoint().lazyProduct(columns).eval());
    }
    return basis.leftCols(count);
}

// One more right side, of unit entries with scattered phases, has a part along every singular vector. Its solution
// therefore grows by about the norm of the inverse. Columns are scaled to one size, since pivoting ignores their sizes.
Eigen::MatrixXcd dense_solve(const Eigen::MatrixXcd& matrix, const Eigen::MatrixXcd& right, double& worst_condition) {
    const Index count = matrix.rows();
    Eigen::MatrixXcd factors = matrix;
    Eigen::MatrixXcd solution(count, right.cols() + 1);
    solution.leftCols(right.cols()) = right;
    std::complex<double> entry = 1;
    std::complex<double> turn = std::polar(1.0, 1.0);
    for (Index i = 0; i < count; ++i) solution(i, right.cols()) = entry *= turn *= std::complex(0.6, 0.8);
    std::vector<Index> jumps(count);
    factor(factors, jumps.data());
    swap_rows(solution, jumps.data(), count);
    solve_lower(factors, solution);
    solve_upper(factors, solution);
    const double condition =
        std::sqrt(matrix.colwise().squaredNorm().dot(solution.col(right.cols()).cwiseAbs2().transpose()));
    worst_condition = std::isnan(condition) ? INFINITY : std::max(worst_condition, condition);
    return solution.leftCols(right.cols());
}

}  // namespace risray
