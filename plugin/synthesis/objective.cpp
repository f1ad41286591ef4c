#include "plugin/synthesis/objective.hpp"

#include <algorithm>

namespace risray {

Objective::Objective(const DesignGoal& goal, int truncation) : goal_(goal), aims_(goal) {
    for (const HeldWave& wave : aims_.waves())
        solvers_.emplace_back(wave.substrate, goal.cells, wave.incidence, wave.order_step, wave.polarization,
                              truncation);
}

double Objective::operator()(std::span<const double> reactances, std::span<double> gradient) {
    std::ranges::fill(gradient, 0);
    std::vector<Complex> impedances(reactances.size());
    Weights weights;
    double sum = 0;
    for (std::size_t wave = 0; wave < solvers_.size(); ++wave) {
        for (std::size_t i = 0; i < impedances.size(); ++i) {
            impedances[i] = at_frequency_ratio({goal_.resistance / free_space_impedance, reactances[i]},
                                               aims_.waves()[wave].frequency_ratio, goal_.dispersion);
        }
        solvers_[wave].solve(impedances);
        const double missing = aims_.shortfall(powers(wave), weights);
        sum += square(missing);
        if (gradient.empty()) continue;
        std::vector<double> own(gradient.size());
        solvers_[wave].add_gradient(weights, own);
        for (std::size_t i = 0; i < own.size(); ++i)
            gradient[i] += missing * own[i] * impedances[i].imag() / reactances[i];
    }
    const auto count = static_cast<double>(solvers_.size());
    const double value = std::sqrt(sum / count);
    for (double& slope : gradient) slope /= count * value + 1e-300;
    return value;
}

int coarse_truncation(const DesignGoal& goal) { return std::max({14, goal.cells, Aims(goal).reach() + 8}); }

}  // namespace risray
