// The one place that instantiates Eigen's LU decomposition, which is slow to compile.
#pragma once

#include <Eigen/Core>

namespace risray {

/// X in `matrix` X = `right`. Fills `condition`, if given, with an estimate of the 1-norm condition number.
Eigen::MatrixXcd dense_solve(const Eigen::MatrixXcd& matrix, const Eigen::MatrixXcd& right,
                             double* condition = nullptr);

Eigen::MatrixXcd dense_product(const Eigen::MatrixXcd& left, const Eigen::MatrixXcd& right);

}  // namespace risray
