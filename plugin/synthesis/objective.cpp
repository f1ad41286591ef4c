#include "plugin/synthesis/objective.hpp"

#include <algorithm>
#include <stdexcept>
#include <string>

namespace risray {
namespace {

constexpr double cap_penalty = 300;
constexpr double cap_aim = 0.8;  // a penalty only pushes from outside, so it aims below the cap

std::vector<double> with_first(std::vector<double> values, double first) {
    std::erase(values, first);
    values.insert(values.begin(), first);
    return values;
}

}  // namespace

Objective::Objective(const DesignGoal& goal, int truncation) : goal_(goal), split_(goal.split) {
    if (split_.empty()) split_[goal.steering.wanted_order()] = 1;
    double total = 0;
    for (const auto& [order, share] : split_) total += share;
    for (auto& [order, share] : split_) share /= total;

    const Vec2 axis = goal.steering.axis();
    const double sideways = cross(goal.steering.incident(), axis);
    const double radius = std::sqrt(1 - square(sideways));
    const double angle = std::asin(dot(goal.steering.incident(), axis) / radius);
    for (const Polarization polarization : goal.polarizations) {
        for (const double ratio : with_first(goal.frequency_ratios, 1)) {
            for (const double offset : with_first(goal.incidence_offsets, 0)) {
                if (std::abs(angle + offset) >= pi / 2)
                    throw std::invalid_argument("the angles to hold reach behind the tile");
                const Vec2 incidence{sideways, radius * std::sin(angle + offset)};
                const double step = goal.steering.order_step() / ratio;
                for (const auto& [order, share] : split_) {
                    if (propagates(order_cosines(incidence, order, step))) continue;
                    throw std::invalid_argument("order " + std::to_string(order) + " does not propagate" +
                                                (waves_.empty() ? "" : " at every frequency and angle to hold") +
                                                ", so no power can go there");
                }
                waves_.push_back({ratio, CellSolver(goal.cells, incidence, step, polarization, truncation)});
            }
        }
    }
}

// With its derivative by each order's power.
double Objective::shortfall(const CellSolver& solver, std::vector<double>& weights) const {
    const OrderRange orders = solver.orders();
    weights.assign(orders.count(), 0);
    double overlap = 0;
    for (const auto& [order, share] : split_) overlap += std::sqrt(share * solver.power_fraction(order));
    double missing = 1 - square(overlap);
    for (const auto& [order, share] : split_) {
        weights[order - orders.first] = -overlap * std::sqrt(share / (solver.power_fraction(order) + 1e-30));
    }
    for (const auto& [order, cap] : goal_.caps) {
        const double excess = std::sqrt(solver.power_fraction(order)) - std::sqrt(cap_aim * cap);
        if (excess <= 0) continue;
        missing += cap_penalty * square(excess);
        weights[order - orders.first] += cap_penalty * excess / std::sqrt(solver.power_fraction(order));
    }
    return missing;
}

double Objective::operator()(std::span<const double> reactances, std::span<double> gradient) {
    std::ranges::fill(gradient, 0);
    std::vector<Complex> impedances(reactances.size());
    std::vector<double> weights;
    double sum = 0;
    for (Excitation& wave : waves_) {
        for (std::size_t i = 0; i < impedances.size(); ++i) {
            impedances[i] = at_frequency_ratio({goal_.resistance / free_space_impedance, reactances[i]},
                                               wave.frequency_ratio, goal_.dispersion);
        }
        wave.solver.solve(impedances);
        const double missing = shortfall(wave.solver, weights);
        sum += square(missing);
        if (gradient.empty()) continue;
        std::vector<double> own(gradient.size());
        wave.solver.add_gradient(weights, own);
        for (std::size_t i = 0; i < own.size(); ++i)
            gradient[i] += missing * own[i] * impedances[i].imag() / reactances[i];
    }
    const auto count = static_cast<double>(waves_.size());
    const double value = std::sqrt(sum / count);
    for (double& slope : gradient) slope /= count * value + 1e-300;
    return value;
}

double Objective::efficiency(std::size_t wave) const {
    double sum = 0;
    for (const auto& [order, share] : split_) sum += waves_[wave].solver.power_fraction(order);
    return sum;
}

int Objective::reach() const {
    int highest = 0;
    for (const Excitation& wave : waves_) highest = std::max(highest, wave.solver.orders().reach());
    return highest;
}

}  // namespace risray
