// On each sheet the rows are J_x - [1/Z] E_x = 0 and [Z] J_y - E_y = 0. A cell's impedance enters only through its
// indicator's Toeplitz matrix, so each derivative is a short sum over the correlation of the adjoint with a field.
#include "plugin/synthesis/cell_solver.hpp"

#include "plugin/floquet/dense_solve.hpp"
#include "plugin/floquet/fourier_series.hpp"

namespace risray {

using Eigen::Index;

CellSolver::CellSolver(const Substrate& substrate, int cells, Vec2 incidence, double order_step,
                       Polarization polarization, int truncation)
    : sheets_(substrate.sheets()),
      truncation_(truncation),
      propagating_(propagating_orders(incidence, order_step)),
      incidence_(incidence),
      step_(order_step),
      indicators_(4 * truncation + 1, cells) {
    for (int p = -2 * truncation; p <= 2 * truncation; ++p) {
        for (int cell = 0; cell < cells; ++cell) indicators_(p + 2 * truncation, cell) = cell_term(cell, cells, p);
    }
    // In the profile's plane, TE has only x components and TM only y.
    const bool coupled = std::abs(incidence.x) > 1e-9;
    if (!coupled) incidence_.x = 0;
    for (const Polarization own : {Polarization::te, Polarization::tm}) {
        if (own == polarization) driven_ = kinds_.size();
        if (own != polarization && !coupled) continue;
        Kind& kind = kinds_.emplace_back(Kind{own == Polarization::te});
        for (int order = -truncation; order <= truncation; ++order) {
            const Vec2 cosines = order_cosines(incidence_, order, order_step);
            kind.lines.push_back(substrate.line(cosines, own));
            kind.directions.push_back(kind.along_x ? Mode(cosines).te : Mode(cosines).tm);
        }
    }
}

void CellSolver::fill_conditions(std::size_t component, int sheet, Eigen::VectorXcd& drive) {
    const Index n = count();
    const Kind& row = kinds_[component];
    Eigen::VectorXcd toeplitz = Eigen::VectorXcd::Zero(indicators_.rows());
    for (Index cell = 0; cell < indicators_.cols(); ++cell) {
        const Complex z = impedances_[sheet * indicators_.cols() + cell];
        toeplitz += indicators_.col(cell) * (row.along_x ? 1.0 / z : z);
    }
    const auto fill = [&](auto&& whole, Index m, Complex field, Complex current) {
        auto column = whole.segment(first(component, sheet), n);
        column = toeplitz.segment(n - 1 - m, n) * (row.along_x ? field : current);
        column[m] += row.along_x ? current : field;
    };
    for (std::size_t kind = 0; kind < kinds_.size(); ++kind) {
        for (int source = 0; source < sheets_; ++source) {
            for (Index m = 0; m < n; ++m) {
                const double part = row.part_of(kinds_[kind].directions[m]);
                fill(matrix_.col(first(kind, source) + m), m, part * kinds_[kind].lines[m].coupling(sheet, source),
                     source == sheet ? part : 0);
            }
        }
    }
    const Kind& wave = kinds_[driven_];
    fill(drive, truncation_, row.part_of(wave.directions[truncation_]) * wave.lines[truncation_].lit[sheet], 0);
}

void CellSolver::solve(std::span<const Complex> impedances) {
    impedances_.assign(impedances.begin(), impedances.end());
    Eigen::VectorXcd drive(first(kinds_.size(), 0));
    matrix_.resize(drive.size(), drive.size());
    for (std::size_t component = 0; component < kinds_.size(); ++component) {
        for (int sheet = 0; sheet < sheets_; ++sheet) fill_conditions(component, sheet, drive);
    }
    condition_ = 1;
    currents_ = dense_solve(matrix_, drive, condition_);
}

Complex CellSolver::amplitude(Outlet outlet, std::size_t kind) const {
    const int side = outlet.transmitted ? 1 : 0;
    const Index at = outlet.order + truncation_;
    const Line& line = kinds_[kind].lines[at];
    Complex sum = outlet.order == 0 && kind == driven_ ? line.passage[side] : 0;
    for (int sheet = 0; sheet < sheets_; ++sheet)
        sum -= line.radiation[side][sheet] * currents_[first(kind, sheet) + at];
    return sum;
}

double CellSolver::power_fraction(Outlet outlet) const {
    if (!propagating_.contains(outlet.order)) return 0;
    double sum = 0;
    for (std::size_t kind = 0; kind < kinds_.size(); ++kind) sum += std::norm(amplitude(outlet, kind));
    return sum * flow(outlet.order);
}

// What a row's Toeplitz matrix acts on: -E_x, or J_y.
Complex CellSolver::weighed_field(const Kind& component, int sheet, Index order) const {
    Complex sum;
    for (std::size_t kind = 0; kind < kinds_.size(); ++kind) {
        const Line& line = kinds_[kind].lines[order];
        Complex own = component.along_x ? 0 : currents_[first(kind, sheet) + order];
        if (component.along_x && kind == driven_ && order == truncation_) own -= line.lit[sheet];
        for (int source = 0; component.along_x && source < sheets_; ++source)
            own += line.coupling(sheet, source) * currents_[first(kind, source) + order];
        sum += component.part_of(kinds_[kind].directions[order]) * own;
    }
    return sum;
}

void CellSolver::add_gradient(std::span<const std::pair<Outlet, double>> weights, std::span<double> gradient) const {
    const Index n = count();
    Eigen::VectorXcd pull = Eigen::VectorXcd::Zero(currents_.size());
    for (const auto& [outlet, weight] : weights) {
        const Index at = outlet.order + truncation_;
        for (std::size_t kind = 0; kind < kinds_.size(); ++kind) {
            const Complex scale = weight * flow(outlet.order) * std::conj(amplitude(outlet, kind));
            for (int sheet = 0; sheet < sheets_; ++sheet)
                pull[first(kind, sheet) + at] -=
                    scale * kinds_[kind].lines[at].radiation[outlet.transmitted ? 1 : 0][sheet];
        }
    }
    double of_the_transpose = 1;
    const Eigen::VectorXcd adjoint = dense_solve(matrix_.transpose(), pull, of_the_transpose);
    for (std::size_t component = 0; component < kinds_.size(); ++component) {
        for (int sheet = 0; sheet < sheets_; ++sheet) {
            Eigen::VectorXcd correlation = Eigen::VectorXcd::Zero(indicators_.rows());
            for (Index m = 0; m < n; ++m) {
                correlation.segment(n - 1 - m, n) +=
                    weighed_field(kinds_[component], sheet, m) * adjoint.segment(first(component, sheet), n);
            }
            for (Index cell = 0; cell < indicators_.cols(); ++cell) {
                const Index at = sheet * indicators_.cols() + cell;
                const Complex chain =
                    kinds_[component].along_x ? -imaginary_unit / (impedances_[at] * impedances_[at]) : imaginary_unit;
                gradient[at] -= 2 * std::real(chain * indicators_.col(cell).cwiseProduct(correlation).sum());
            }
        }
    }
}

}  // namespace risray
