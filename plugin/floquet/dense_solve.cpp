#include "plugin/floquet/dense_solve.hpp"

#include <Eigen/LU>

namespace risray {

Eigen::MatrixXcd dense_solve(const Eigen::MatrixXcd& matrix, const Eigen::MatrixXcd& right, double* condition) {
    const Eigen::PartialPivLU<Eigen::MatrixXcd> factors(matrix);
    if (condition != nullptr) *condition = 1 / factors.rcond();
    return factors.solve(right);
}

Eigen::MatrixXcd dense_product(const Eigen::MatrixXcd& left, const Eigen::MatrixXcd& right) {
    return left * right;
}

}  // namespace risray
