// Equal cells of constant impedance. Across a step E_x and J_y are continuous, so the products that converge
// are [1/Z] E_x = J_x and E_y = [Z] J_y, where [.] is a Toeplitz matrix of exact Fourier coefficients.
#include <algorithm>
#include <stdexcept>

#include "plugin/floquet/dense_solve.hpp"
#include "plugin/floquet/floquet_model.hpp"
#include "plugin/surface.hpp"

namespace risray {
namespace {

using Eigen::Index;
using Eigen::MatrixXcd;

// |Z| / eta below which a cell is a short circuit. It stands for a metal sheet moved by 1/60 000 of a wavelength.
constexpr double short_circuit = 1e-4;
constexpr int max_truncation = 320;

/// The boundary condition `electric` E = `magnetic` eta J on the total fields of `orders`.
/// Index 2 i is the x component of order first + i, and 2 i + 1 its y component.
struct Boundary {
    OrderRange orders;
    MatrixXcd electric;
    MatrixXcd magnetic;

    Index index(int order) const { return 2 * static_cast<Index>(order - orders.first); }
};

// Coefficient p of exp(-j 2 pi p y / period).
Complex fourier_coefficient(const std::vector<Complex>& cells, int p) {
    const auto count = static_cast<double>(cells.size());
    Complex sum;
    for (std::size_t i = 0; i < cells.size(); ++i) {
        sum += cells[i] * lag(-2 * pi * p * (static_cast<double>(i) + 0.5) / count);
    }
    return sum * sinc(pi * p / count) / count;
}

Boundary truncated_boundary(const std::vector<Complex>& impedances, int truncation) {
    std::vector<Complex> admittances(impedances.size());
    std::ranges::transform(impedances, admittances.begin(), [](Complex z) { return 1.0 / z; });
    const Index count = 2 * truncation + 1;
    Boundary boundary{{-truncation, truncation},
                      MatrixXcd::Identity(2 * count, 2 * count),
                      MatrixXcd::Identity(2 * count, 2 * count)};
    for (int p = -2 * truncation; p <= 2 * truncation; ++p) {
        const Complex admittance = fourier_coefficient(admittances, p);
        const Complex impedance = fourier_coefficient(impedances, p);
        for (Index row = std::max(0, p); row < std::min(count, count + p); ++row) {
            boundary.electric(2 * row, 2 * (row - p)) = admittance;
            boundary.magnetic(2 * row + 1, 2 * (row - p) + 1) = impedance;
        }
    }
    return boundary;
}

// The unknowns are each order's TE electric and TM magnetic amplitude, which keeps a grazing order finite.
OrderResponse unit_fields(const Mode& mode) {
    const Complex one = 1;
    return {{one * mode.te, mode.w * mode.tm}, {mode.w * mode.te, one * mode.tm}};
}

// The two columns `electric` E + `magnetic` H, for fields in one order.
MatrixXcd columns(const Boundary& boundary, int order, const OrderResponse& fields) {
    const Index at = boundary.index(order);
    const auto column = [&](const CVec2& e, const CVec2& h) {
        return boundary.electric.col(at) * e.x + boundary.electric.col(at + 1) * e.y + boundary.magnetic.col(at) * h.x +
               boundary.magnetic.col(at + 1) * h.y;
    };
    MatrixXcd result(boundary.electric.rows(), 2);
    result.col(0) = column(fields.electric.x, fields.magnetic.x);
    result.col(1) = column(fields.electric.y, fields.magnetic.y);
    return result;
}

MatrixXcd system_matrix(const Boundary& boundary, Vec2 incidence, double step) {
    MatrixXcd matrix(boundary.electric.rows(), boundary.electric.cols());
    for (int order = boundary.orders.first; order <= boundary.orders.last; ++order) {
        matrix.middleCols(boundary.index(order), 2) =
            columns(boundary, order, unit_fields(Mode(order_cosines(incidence, order, step))));
    }
    return matrix;
}

// In the yz plane TE and TM do not couple, and two systems of half the size cost a quarter.
MatrixXcd solve_by_polarization(const MatrixXcd& matrix, const MatrixXcd& right, Vec2 incidence, double& condition) {
    if (incidence.x != 0) return dense_solve(matrix, right, condition);
    MatrixXcd solution(right.rows(), right.cols());
    for (const Index component : {0, 1}) {
        const auto half = Eigen::seqN(component, matrix.rows() / 2, 2);
        solution(half, Eigen::all) = dense_solve(matrix(half, half), right(half, Eigen::all), condition);
    }
    return solution;
}

Responses solve(const Boundary& boundary, Vec2 incidence, double step, OrderRange orders, double& condition) {
    const MatrixXcd drive = columns(boundary, 0, {-1.0 * Matrix2::identity(), Mode(incidence).admittance()});
    const MatrixXcd solution =
        solve_by_polarization(system_matrix(boundary, incidence, step), drive, incidence, condition);
    Responses responses;
    for (int order = orders.first; order <= orders.last; ++order) {
        const Index at = boundary.index(order);
        const Matrix2 amplitudes{{solution(at, 0), solution(at + 1, 0)}, {solution(at, 1), solution(at + 1, 1)}};
        const OrderResponse fields = unit_fields(Mode(order_cosines(incidence, order, step)));
        responses.push_back({fields.electric * amplitudes, fields.magnetic * amplitudes});
    }
    return responses;
}

// Eliminates the orders outside `kept` (a Schur complement). Deeply evanescent orders hardly feel the
// incidence, so the small system that remains is exact at `incidence` and serves its neighbourhood.
Boundary freeze_outer_orders(const Boundary& full, Vec2 incidence, double step, OrderRange kept, double& condition) {
    kept = {std::max(kept.first, full.orders.first), std::min(kept.last, full.orders.last)};
    std::vector<Index> inner;
    std::vector<Index> outer;
    for (Index i = 0; i < full.electric.rows(); ++i) {
        (kept.contains(full.orders.first + static_cast<int>(i / 2)) ? inner : outer).push_back(i);
    }
    if (outer.empty()) return full;
    const MatrixXcd matrix = system_matrix(full, incidence, step);
    const MatrixXcd elimination =
        solve_by_polarization(matrix(outer, outer).transpose(), matrix(inner, outer).transpose(), incidence, condition)
            .transpose();
    const auto reduce = [&](const MatrixXcd& side) -> MatrixXcd {
        MatrixXcd reduced = side(inner, inner);
        subtract_product(reduced, elimination, MatrixXcd(side(outer, inner)));
        return reduced;
    };
    return {kept, reduce(full.electric), reduce(full.magnetic)};
}

class SteppedModel final : public FloquetModel {
public:
    SteppedModel(std::vector<Complex> cells, double order_step, Dispersion dispersion)
        : cells_(std::move(cells)), impedances_(cells_), step_(order_step), dispersion_(dispersion) {
        if (impedances_.empty() || impedances_.size() > 128) {
            throw std::invalid_argument("a period takes 1 to 128 cells");
        }
        if (!(step_ >= 1.0 / 50 && step_ <= 1000)) {
            throw std::invalid_argument("the period must lie between 0.001 and 50 wavelengths");
        }
        for (Complex& z : impedances_) {
            z /= free_space_impedance;
            if (!std::isfinite(std::abs(z))) throw std::invalid_argument("a cell's impedance is not finite");
            if (std::abs(z) < short_circuit) z = {0, short_circuit};
        }
    }

    double order_step() const override { return step_; }
    std::vector<Complex> cells() const override { return cells_; }
    Complex impedance(double position) const override {
        return cells_[static_cast<std::size_t>((position - std::floor(position)) * static_cast<double>(cells_.size())) %
                      cells_.size()];
    }

    std::shared_ptr<const FloquetModel> retuned(double ratio) const override {
        std::vector<Complex> cells = cells_;
        for (Complex& cell : cells) cell = at_frequency_ratio(cell, ratio, dispersion_);
        return std::make_shared<SteppedModel>(cells, step_ / ratio, dispersion_);
    }

    LocalSolver around(Vec2 incidence, OrderRange orders, double tolerance, double spread) const override {
        // So many evanescent orders on each side follow the incidence; the rest are frozen.
        const int margin = std::min(8 + static_cast<int>(100 * spread), 32);
        const OrderRange followed{orders.first - margin, orders.last + margin};
        double condition = 1;
        const auto reduced = [&](int truncation) {
            return freeze_outer_orders(truncated_boundary(impedances_, truncation), incidence, step_, followed,
                                       condition);
        };
        int truncation = std::max({20, static_cast<int>(impedances_.size()), orders.reach() + 8});
        Boundary boundary = reduced(truncation);
        Responses responses = solve(boundary, incidence, step_, orders, condition);
        double error = 1;
        do {
            truncation *= 2;
            condition = 1;
            boundary = reduced(truncation);
            Responses finer = solve(boundary, incidence, step_, orders, condition);
            error = largest_power_change(responses, finer, incidence);
            responses = std::move(finer);
        } while (error > tolerance && 2 * truncation <= max_truncation);
        return {[boundary = std::move(boundary), step = step_, orders](Vec2 at) {
                    double as_at_the_centre = 1;
                    return solve(boundary, at, step, orders, as_at_the_centre);
                },
                truncation, condition > doubtful_condition ? 1 : error, condition};
    }

private:
    std::vector<Complex> cells_;
    std::vector<Complex> impedances_;  // over eta
    double step_;
    Dispersion dispersion_;
};

}  // namespace

std::shared_ptr<const FloquetModel> stepped_model(std::vector<Complex> impedances, double order_step,
                                                  Dispersion dispersion) {
    return std::make_shared<SteppedModel>(std::move(impedances), order_step, dispersion);
}

}  // namespace risray
