#include "plugin/floquet/reflection_matrix.hpp"

#include <algorithm>
#include <string>

#include "plugin/floquet/dense_solve.hpp"
#include "plugin/floquet/modes.hpp"

namespace risray {
namespace {

// Leaves four of a double's sixteen digits.
constexpr double max_condition = 1e12;

double one_norm(const Eigen::MatrixXcd& matrix) {
    return matrix.cwiseAbs().colwise().sum().maxCoeff<Eigen::PropagateNaN>();
}

Eigen::MatrixXcd toeplitz_from_samples(const ImpedanceBoundary& boundary, int count) {
    std::vector<Complex> samples(count);
    for (int i = 0; i < count; ++i) {
        samples[i] = boundary.impedance(boundary.period * (i + 0.5) / count) / free_space_impedance;
        if (!std::isfinite(std::abs(samples[i]))) throw std::invalid_argument("Z(y) is not finite at a sample");
    }
    Eigen::MatrixXcd toeplitz(count, count);
    for (int p = 1 - count; p < count; ++p) {
        Complex sum;
        for (int i = 0; i < count; ++i) sum += samples[i] * lag(-2 * pi * p * (i + 0.5) / count);
        toeplitz.diagonal(-p).setConstant(sum / static_cast<double>(count));
    }
    return toeplitz;
}

ReflectionMatrix solve_truncated(const ImpedanceBoundary& boundary, double incidence, int truncation) {
    const int count = 2 * truncation + 1;
    Eigen::VectorXcd admittances(count);
    for (int i = 0; i < count; ++i) {
        const double step = boundary.wavelength / boundary.period;
        admittances[i] = Mode(order_cosines({0, std::sin(incidence)}, i - truncation, step)).w;
    }
    const Eigen::MatrixXcd product = toeplitz_from_samples(boundary, count) * admittances.asDiagonal();
    const auto identity = Eigen::MatrixXcd::Identity(count, count);

    ReflectionMatrix result;
    result.truncation_order = truncation;
    // Gamma = I - 2 (I + ZY)^-1, so the inverse gives the exact condition number too.
    const Eigen::MatrixXcd system = identity + product;
    const Eigen::MatrixXcd inverse = dense_solve(system, identity, result.condition_number);
    const Eigen::MatrixXcd gamma = identity - 2 * inverse;
    result.condition_number = one_norm(system) * one_norm(inverse);
    result.entries.assign(gamma.data(), gamma.data() + gamma.size());
    for (int i = 0; i < count; ++i) {
        result.power_fractions.push_back(std::norm(gamma(i, truncation)) * admittances[i].real() / std::cos(incidence));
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
    if (!(boundary.period > 0 && boundary.wavelength > 0 && boundary.period <= 1000 * boundary.wavelength)) {
        throw std::invalid_argument("the period must be positive and at most 1000 wavelengths");
    }
    if (!(std::abs(incidence) < pi / 2)) throw std::invalid_argument("the wave must come from the front");
    const int needed =
        std::max(2, propagating_orders({0, std::sin(incidence)}, boundary.wavelength / boundary.period).reach());
    if (truncation_order < needed || truncation_order > 2000) {
        throw std::invalid_argument("the truncation order must lie between " + std::to_string(needed) + " and 2000");
    }

    ReflectionMatrix result = solve_truncated(boundary, incidence, truncation_order);
    if (!(result.condition_number < max_condition)) {
        throw IllConditioned("I + ZY is too ill-conditioned to trust at truncation order " +
                             std::to_string(truncation_order) +
                             " (condition number above 1e12); an active profile may have no bounded field");
    }
    const int half = truncation_order / 2;
    const ReflectionMatrix coarse = solve_truncated(boundary, incidence, half);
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

}  // namespace risray
