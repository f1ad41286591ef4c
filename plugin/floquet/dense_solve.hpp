// Dense complex algebra for the solvers' inner loops.
#pragma once

#include <Eigen/Core>

namespace risray {

/// `target` -= `left` `right`, on the widest instruction set that the processor has. Eigen's own product is fixed
/// to the build's baseline, which is several times slower.
void subtract_product(Eigen::Ref<Eigen::MatrixXcd> target, const Eigen::Ref<const Eigen::MatrixXcd>& left,
                      const Eigen::Ref<const Eigen::MatrixXcd>& right);

Eigen::MatrixXcd product(const Eigen::Ref<const Eigen::MatrixXcd>& left,
                         const Eigen::Ref<const Eigen::MatrixXcd>& right);

/// Orthonormal columns that span each of `columns` to within `tolerance`, by Gram-Schmidt with pivoting.
Eigen::MatrixXcd orthonormal_basis(Eigen::MatrixXcd columns, double tolerance);

/// X in `matrix` X = `right`, by LU decomposition with partial pivoting.
/// It estimates the condition number, and raises `worst_condition` to that.
Eigen::MatrixXcd dense_solve(const Eigen::MatrixXcd& matrix, const Eigen::MatrixXcd& right, double& worst_condition);

}  // namespace risray
