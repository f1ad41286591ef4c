// The rows are [1/Z] E_x - J_x = 0 and E_y - [Z] J_y = 0 in the total fields. A cell's impedance enters only through
// its indicator's Toeplitz matrix, so each derivative is a short sum over the correlation of the adjoint with a field.
#include "plugin/synthesis/cell_solver.hpp"

#include <tuple>

#include "plugin/floquet/dense_solve.hpp"

namespace risray {

using Eigen::Index;

namespace {

// One component of E and of eta Y E, for a unit TE electric or TM magnetic amplitude.
std::pair<Complex, Complex> unit_parts(const Mode& mode, Polarization polarization, bool along_x) {
    const Vec2 direction = polarization == Polarization::te ? mode.te : mode.tm;
    const Complex part = along_x ? direction.x : direction.y;
    return polarization == Polarization::te ? std::pair(part, mode.w * part) : std::pair(mode.w * part, part);
}

}  // namespace

CellSolver::CellSolver(int cells, Vec2 incidence, double order_step, Polarization polarization, int truncation)
    : truncation_(truncation),
      propagating_(propagating_orders(incidence, order_step)),
      indicators_(4 * truncation + 1, cells),
      flows_(count()) {
    for (int p = -2 * truncation; p <= 2 * truncation; ++p) {
        for (int cell = 0; cell < cells; ++cell)
            indicators_(p + 2 * truncation, cell) =
                lag(-2 * pi * p * (cell + 0.5) / cells) * sinc(pi * p / cells) / (1.0 * cells);
    }
    // In the profile's plane, TE has only x components and TM only y.
    const bool coupled = std::abs(incidence.x) > 1e-9;
    if (!coupled) incidence.x = 0;
    std::vector<Mode> modes;
    for (int order = -truncation; order <= truncation; ++order) {
        modes.emplace_back(order_cosines(incidence, order, order_step));
        flows_[order + truncation] = modes.back().w.real() / Mode(incidence).w.real();
    }
    const std::vector unknowns = coupled ? std::vector{Polarization::te, Polarization::tm} : std::vector{polarization};
    for (const Polarization kind : unknowns) {
        const bool along_x = kind == Polarization::te;
        Component component{along_x, {count(), std::ssize(unknowns)}, {count(), std::ssize(unknowns)}};
        std::tie(component.incident_electric, component.incident_magnetic) =
            unit_parts(modes[truncation], polarization, along_x);
        for (Index m = 0; m < count(); ++m) {
            for (Index i = 0; i < std::ssize(unknowns); ++i) {
                std::tie(component.electric(m, i), component.magnetic(m, i)) =
                    unit_parts(modes[m], unknowns[i], along_x);
            }
        }
        components_.push_back(std::move(component));
    }
}

void CellSolver::solve(std::span<const Complex> impedances) {
    impedances_.assign(impedances.begin(), impedances.end());
    const Index n = count();
    matrix_.resize(width() * n, width() * n);
    Eigen::VectorXcd drive(width() * n);
    for (Index c = 0; c < width(); ++c) {
        const Component& part = components_[c];
        Eigen::VectorXcd toeplitz = Eigen::VectorXcd::Zero(indicators_.rows());
        for (Index cell = 0; cell < indicators_.cols(); ++cell) {
            toeplitz += indicators_.col(cell) * (part.along_x ? 1.0 / impedances[cell] : impedances[cell]);
        }
        const auto fill = [&](auto column, Index m, Complex electric, Complex magnetic) {
            column = toeplitz.segment(n - 1 - m, n) * (part.along_x ? electric : magnetic);
            column[m] += part.along_x ? magnetic : electric;
        };
        for (Index unknown = 0; unknown < width(); ++unknown) {
            for (Index m = 0; m < n; ++m)
                fill(matrix_.col(unknown * n + m).segment(c * n, n), m, part.electric(m, unknown),
                     part.magnetic(m, unknown));
        }
        fill(drive.segment(c * n, n), truncation_, -part.incident_electric, part.incident_magnetic);
    }
    condition_ = 1;
    solution_ = dense_solve(matrix_, drive, condition_);
}

double CellSolver::power_fraction(int order) const {
    if (!propagating_.contains(order)) return 0;
    double sum = 0;
    for (Index unknown = 0; unknown < width(); ++unknown)
        sum += std::norm(solution_[unknown * count() + order + truncation_]);
    return sum * flows_[order + truncation_];
}

void CellSolver::add_gradient(std::span<const double> weights, std::span<double> gradient) const {
    const Index n = count();
    Eigen::VectorXcd pull = Eigen::VectorXcd::Zero(width() * n);
    for (int order = propagating_.first; order <= propagating_.last; ++order) {
        for (Index at = order + truncation_; at < pull.size(); at += n) {
            pull[at] = weights[order - propagating_.first] * flows_[order + truncation_] * std::conj(solution_[at]);
        }
    }
    double of_the_transpose = 1;
    const Eigen::VectorXcd adjoint = dense_solve(matrix_.transpose(), pull, of_the_transpose);
    for (Index c = 0; c < width(); ++c) {
        const Component& part = components_[c];
        Eigen::VectorXcd correlation = Eigen::VectorXcd::Zero(indicators_.rows());
        for (Index m = 0; m < n; ++m) {
            Complex field = 0;  // E_x, or -J_y
            if (m == truncation_) field = part.along_x ? part.incident_electric : -part.incident_magnetic;
            for (Index unknown = 0; unknown < width(); ++unknown) {
                field += (part.along_x ? part.electric : part.magnetic)(m, unknown) * solution_[unknown * n + m];
            }
            correlation.segment(n - 1 - m, n) += field * adjoint.segment(c * n, n);
        }
        for (Index cell = 0; cell < indicators_.cols(); ++cell) {
            const Complex chain =
                part.along_x ? -imaginary_unit / (impedances_[cell] * impedances_[cell]) : imaginary_unit;
            gradient[cell] -= 2 * std::real(chain * indicators_.col(cell).cwiseProduct(correlation).sum());
        }
    }
}

}  // namespace risray
