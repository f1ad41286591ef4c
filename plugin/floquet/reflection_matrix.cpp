#include "plugin/floquet/reflection_matrix.hpp"

#include <algorithm>
#include <optional>
#include <string>

#include "plugin/floquet/dense_solve.hpp"
#include "plugin/floquet/fourier_series.hpp"
#include "plugin/floquet/modes.hpp"

namespace risray {
namespace {

// Leaves four of a double's sixteen digits.
constexpr double max_condition = 1e12;

double one_norm(const Eigen::MatrixXcd& matrix) {
    return matrix.cwiseAbs().colwise().sum().maxCoeff<Eigen::PropagateNaN>();
}

std::vector<Complex> offset_samples(const ImpedanceBoundary& boundary, int count) {
    std::vector<Complex> samples(count);
    for (int i = 0; i < count; ++i) {
        samples[i] = boundary.impedance(boundary.period * (i + 0.5) / count) / free_space_impedance;
        if (!std::isfinite(std::abs(samples[i]))) throw std::invalid_argument("Z(y) is not finite at a sample");
    }
    return samples;
}

std::optional<FourierSeries> settled_series(const ImpedanceBoundary& boundary) {
    for (int count = 256; count <= 4096; count *= 2) {
        const FourierSeries series(offset_samples(boundary, count), 0.5);
        if (series.bandwidth(0) <= count / 4) return series;
    }
    return std::nullopt;
}

Eigen::MatrixXcd toeplitz_of(const ImpedanceBoundary& boundary, const std::optional<FourierSeries>& exact, int count) {
    const FourierSeries series = exact ? *exact : FourierSeries(offset_samples(boundary, count), 0.5);
    // Offset samples repeat their terms after `count`, with the other sign.
    const int alias = exact ? 0 : count;
    Eigen::MatrixXcd toeplitz(count, count);
    for (int p = 1 - count; p < count; ++p) {
        const bool is_aliased = alias > 0 && 2 * std::abs(p) > count;
        toeplitz.diagonal(-p).setConstant(is_aliased ? -series.term(p > 0 ? p - alias : p + alias) : series.term(p));
    }
    return toeplitz;
}

// Substitution keeps each row free of the rounding in those after it, which pivoting would not.
Eigen::MatrixXcd triangular_inverse(const Eigen::MatrixXcd& matrix) {
    const Eigen::Index count = matrix.rows();
    const bool is_lower = matrix.isLowerTriangular(0);
    Eigen::MatrixXcd inverse = Eigen::MatrixXcd::Identity(count, count);
    for (Eigen::Index step = 0; step < count; ++step) {
        const Eigen::Index row = is_lower ? step : count - 1 - step;
        const Eigen::Index done = is_lower ? 0 : row + 1;
        subtract_product(inverse.middleRows(row, 1), matrix.block(row, done, 1, step), inverse.middleRows(done, step));
        inverse.row(row) /= matrix(row, row);
    }
    return inverse;
}

ReflectionMatrix solve_truncated(const ImpedanceBoundary& boundary, const std::optional<FourierSeries>& exact,
                                 double incidence, int truncation) {
    const int count = 2 * truncation + 1;
    Eigen::VectorXcd admittances(count);
    for (int i = 0; i < count; ++i) {
        const double step = boundary.wavelength / boundary.period;
        admittances[i] = Mode(order_cosines({0, std::sin(incidence)}, i - truncation, step)).w;
    }
    const Eigen::MatrixXcd product = toeplitz_of(boundary, exact, count) * admittances.asDiagonal();
    const auto identity = Eigen::MatrixXcd::Identity(count, count);

    ReflectionMatrix result;
    result.truncation_order = truncation;
    result.has_exact_terms = exact.has_value();
    // Gamma = I - 2 (I + ZY)^-1, so the inverse gives the exact condition number too.
    const Eigen::MatrixXcd system = identity + product;
    const Eigen::MatrixXcd inverse = exact && exact->is_one_sided()
                                         ? triangular_inverse(system)
                                         : dense_solve(system, identity, result.condition_number);
    const Eigen::MatrixXcd gamma = identity - 2 * inverse;
    result.condition_number = one_norm(system) * one_norm(inverse);
    result.entries.assign(gamma.data(), gamma.data() + gamma.size());
    for (int i = 0; i < count; ++i) {
        result.power_fractions.push_back(std::norm(gamma(i, truncation)) * admittances[i].real() / std::cos(incidence));
    }
    return result;
}

ReflectionMatrix solve_and_judge(const ImpedanceBoundary& boundary, double incidence, int truncation_order,
                                 bool tries_exact_terms) {
    if (!(boundary.period > 0 && boundary.wavelength > 0 && boundary.period <= 1000 * boundary.wavelength)) {
        throw std::invalid_argument("the period must be positive and at most 1000 wavelengths");
    }
    if (!(std::abs(incidence) < pi / 2)) throw std::invalid_argument("the wave must come from the front");
    const int needed =
        std::max(2, propagating_orders({0, std::sin(incidence)}, boundary.wavelength / boundary.period).reach());
    if (truncation_order < needed || truncation_order > 2000) {
        throw std::invalid_argument("the truncation order must lie between " + std::to_string(needed) + " and 2000");
    }

    const std::optional<FourierSeries> exact = tries_exact_terms ? settled_series(boundary) : std::nullopt;
    ReflectionMatrix result = solve_truncated(boundary, exact, incidence, truncation_order);
    if (!(result.condition_number < (exact && exact->is_one_sided() ? INFINITY : max_condition))) {
        throw IllConditioned("I + ZY is too ill-conditioned to trust at truncation order " +
                             std::to_string(truncation_order) +
                             " (condition number above 1e12); an active profile may have no bounded field");
    }
    const int half = truncation_order / 2;
    const ReflectionMatrix coarse = solve_truncated(boundary, exact, incidence, half);
    for (int order = -truncation_order; order <= truncation_order; ++order) {
        const double before = std::abs(order) <= half ? coarse.power_fraction(order) : 0;
        result.convergence_estimate =
            std::max(result.convergence_estimate, std::abs(result.power_fraction(order) - before));
    }
    if (!(result.convergence_estimate < 1)) {
        throw IllConditioned("the solution diverges: between truncation orders " + std::to_string(half) + " and " +
                             std::to_string(truncation_order) +
                             " an order's power changes by more than the incident power");
    }
    return result;
}

}  // namespace

Complex ReflectionMatrix::amplitude(int reflected, int incident) const {
    if (std::max(std::abs(reflected), std::abs(incident)) > truncation_order) {
        throw std::out_of_range("the order lies beyond the truncation order");
    }
    return entries[(incident + truncation_order) * (2 * truncation_order + 1) + reflected + truncation_order];
}

ReflectionMatrix reflection_matrix(const ImpedanceBoundary& boundary, double incidence, int truncation_order) {
    return solve_and_judge(boundary, incidence, truncation_order, false);
}

ReflectionMatrix exact_reflection_matrix(const ImpedanceBoundary& boundary, double incidence, int truncation_order) {
    return solve_and_judge(boundary, incidence, truncation_order, true);
}

}  // namespace risray
