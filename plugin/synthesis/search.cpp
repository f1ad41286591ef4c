#include "plugin/synthesis/search.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "plugin/synthesis/minimize.hpp"

namespace risray {
namespace {

// Nearly shorted or open cells carry surface waves that are hard to build and slow to converge.
constexpr double smallest = 0.05;
constexpr double largest = 50;

/// The variable is atan(X / eta). Each cell keeps to one side of the short circuit; in TE it may pass through the open
/// one.
std::pair<double, double> bounds_around(double reactance, const DesignGoal& goal) {
    const double low = goal.min_reactance / free_space_impedance;
    const double high = goal.max_reactance / free_space_impedance;
    if (std::isinf(low) && std::isinf(high) && goal.polarizations == std::vector{Polarization::te}) {
        const double turn = reactance < 0 ? -pi : 0;
        return {turn + std::atan(smallest), turn + pi - std::atan(smallest)};
    }
    const bool inductive = low >= 0 || (high > 0 && reactance > 0);
    const auto within = [&](double x) { return std::atan(std::clamp(x, low, high)); };
    return inductive ? std::pair(within(smallest), within(largest)) : std::pair(within(-largest), within(-smallest));
}

void descend_smoothly(const DesignGoal& goal, Objective& objective, Reactances& reactances, int max_evaluations) {
    std::vector<Variable> variables;
    for (const double reactance : reactances) {
        const auto [low, high] = bounds_around(reactance, goal);
        variables.push_back({std::atan(reactance), low, high});
    }
    const auto evaluate = [&](std::span<const double> angles, std::span<double> gradient) {
        for (std::size_t i = 0; i < angles.size(); ++i) reactances[i] = std::tan(angles[i]);
        const double value = objective(reactances, gradient);
        for (std::size_t i = 0; i < gradient.size(); ++i) gradient[i] *= 1 + square(reactances[i]);
        return value;
    };
    const std::vector<double> angles = minimize(evaluate, variables, max_evaluations, 2e-5).place;
    for (std::size_t i = 0; i < angles.size(); ++i) reactances[i] = std::clamp(std::tan(angles[i]), -1e4, 1e4);
}

void descend_by_states(const DesignGoal& goal, Objective& objective, Reactances& reactances, int max_evaluations) {
    Reactances states;
    for (const double ohms : goal.states) states.push_back(std::abs(ohms) > 0.04 ? ohms / free_space_impedance : 1e-4);
    for (double& reactance : reactances) {
        reactance = std::ranges::min(
            states, {}, [&](double state) { return std::abs(std::sin(std::atan(state) - std::atan(reactance))); });
    }
    double best = objective(reactances);
    for (bool improved = true; improved && max_evaluations > 0;) {
        improved = false;
        for (double& reactance : reactances) {
            for (const double state : states) {
                if (state == reactance || --max_evaluations < 0) continue;
                const double before = std::exchange(reactance, state);
                const double value = objective(reactances);
                improved |= value < best;
                reactance = value < best ? state : before;
                best = std::min(best, value);
            }
        }
    }
}

double drawn_reactance(const DesignGoal& goal, SeededDraws& draws) {
    const auto [low, high] = bounds_around(draws.uniform() - 0.5, goal);
    return std::tan(std::lerp(low, high, draws.uniform()));
}

Reactances start_on_a_board(const DesignGoal& goal, double scatter, SeededDraws& draws) {
    constexpr int tries_per_sheet = 150;
    const Aims aims(goal);
    const HeldWave& wave = aims.waves()[0];
    const int sheets = wave.substrate.sheets();
    CellSolver uniform(wave.substrate, 1, wave.incidence, 0, wave.polarization, 0);
    std::map<Outlet, double> phases;
    for (const auto& [outlet, share] : aims.split()) phases[outlet] = draws.uniform();
    Reactances reactances(static_cast<std::size_t>(sheets) * goal.cells);
    std::vector<Complex> tried(sheets);
    for (int cell = 0; cell < goal.cells; ++cell) {
        std::map<bool, Complex> wanted;  // by side
        for (const auto& [outlet, share] : aims.split()) {
            const double turns =
                outlet.order * (cell + 0.5) / goal.cells + phases[outlet] + scatter / 2 * draws.normal();
            wanted[outlet.transmitted] += std::sqrt(share) * lag(2 * pi * turns);
        }
        double best = -INFINITY;
        for (int left = tries_per_sheet * sheets; left > 0; --left) {
            for (Complex& z : tried) z = {0, drawn_reactance(goal, draws)};
            uniform.solve(tried);
            double match = 0;
            for (const auto& [side, amplitude] : wanted)
                match += std::real(std::conj(amplitude) * uniform.amplitude({0, side}));
            if (!(match > best)) continue;
            best = match;
            for (int sheet = 0; sheet < sheets; ++sheet) reactances[sheet * goal.cells + cell] = tried[sheet].imag();
        }
    }
    return reactances;
}

}  // namespace

Reactances starting_point(const DesignGoal& goal, double scatter, SeededDraws& draws) {
    if (goal.board) return start_on_a_board(goal, scatter, draws);
    const double phase = draws.uniform();
    Reactances reactances;
    for (int cell = 0; cell < goal.cells; ++cell) {
        const double turns =
            goal.steering.wanted_order() * (cell + 0.5) / goal.cells + phase + scatter * draws.normal();
        reactances.push_back(-1 / std::tan(pi * turns) / goal.steering.cos_incidence());
    }
    return reactances;
}

void descend(const DesignGoal& goal, Objective& objective, Reactances& reactances, int max_evaluations) {
    (goal.states.empty() ? descend_smoothly : descend_by_states)(goal, objective, reactances, max_evaluations);
}

void keep_best(std::vector<Reactances>& candidates, std::size_t count,
               const std::function<double(const Reactances&)>& score) {
    std::multimap<double, Reactances> ranked;
    for (Reactances& candidate : candidates) {
        const double value = score(candidate);
        if (std::isfinite(value) && !ranked.contains(value)) ranked.emplace(value, std::move(candidate));
    }
    if (ranked.empty()) throw std::invalid_argument("no design could be evaluated for this goal");
    candidates.clear();
    for (auto at = ranked.begin(); at != ranked.end() && candidates.size() < count; ++at)
        candidates.push_back(at->second);
}

std::vector<Complex> impedances_of(const DesignGoal& goal, const Reactances& reactances) {
    std::vector<Complex> impedances;
    for (const double reactance : reactances)
        impedances.emplace_back(goal.resistance, free_space_impedance * reactance);
    return impedances;
}

}  // namespace risray
