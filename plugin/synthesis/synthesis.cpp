// Many cheap searches at a low truncation, then the best few again at higher ones. An optimizer exploits whatever a
// truncation leaves out, so each round ranks its results at the next truncation.
#include "plugin/synthesis.hpp"

#include <algorithm>
#include <stdexcept>

#include "plugin/synthesis/search.hpp"

namespace risray {
namespace {

constexpr int starts = 48;
constexpr int finalists = 5;
constexpr int max_truncation = 320;

Reactances with_error(Reactances reactances, double error, SeededDraws& draws) {
    for (double& reactance : reactances) reactance *= 1 + error * draws.normal();
    return reactances;
}

// A knife-edged design loses much under manufacturing error, and a quarter of that loss counts against it.
double fragility(const DesignGoal& goal, Objective& objective, const Reactances& reactances) {
    constexpr int samples = 6;
    SeededDraws draws(goal.seed);
    double mean = 0;
    for (int i = 0; i < samples; ++i) mean += objective(with_error(reactances, goal.error, draws)) / samples;
    return std::max(0.0, mean - objective(reactances)) / 4;
}

Reactances find_reactances(const DesignGoal& goal, int truncation) {
    Objective coarse(goal, truncation);
    Objective medium(goal, 2 * truncation);
    Objective fine(goal, 4 * truncation);
    SeededDraws draws(goal.seed);
    const int sheets = coarse.aims().waves()[0].substrate.sheets();
    std::vector<Reactances> candidates;
    for (int start = 0; start < starts; ++start) {
        candidates.push_back(starting_point(goal, 0.05 * (start % 6), draws));
        descend(goal, coarse, candidates.back(), sheets * (goal.states.empty() ? 50 : 150));
    }
    keep_best(candidates, 3 * finalists, [&](const Reactances& x) { return medium(x); });
    keep_best(candidates, finalists, [&](const Reactances& x) { return medium(x) + fragility(goal, coarse, x); });
    for (Reactances& candidate : candidates) descend(goal, medium, candidate, 40 * sheets);
    keep_best(candidates, 1, [&](const Reactances& x) { return fine(x) + fragility(goal, medium, x); });
    descend(goal, fine, candidates[0], 15);
    return candidates[0];
}

void add_sensitivity(DesignGoal goal, const Reactances& reactances, int truncation, Design& design) {
    constexpr int samples = 32;
    goal.polarizations.resize(1);
    goal.frequency_ratios = {1};
    goal.incidence_offsets = {0};
    Objective objective(goal, truncation);
    SeededDraws draws(goal.seed + 1);
    design.worst_with_error = 1;
    for (int i = 0; i < samples; ++i) {
        objective(with_error(reactances, goal.error, draws));
        design.mean_with_error += objective.efficiency(0) / samples;
        design.worst_with_error = std::min(design.worst_with_error, objective.efficiency(0));
    }
}

Design judge(const DesignGoal& goal, const Reactances& reactances, int truncation) {
    Design design{.impedances = impedances_of(goal, reactances), .error = goal.error, .dispersion = goal.dispersion};
    add_sensitivity(goal, reactances, truncation, design);
    for (design.efficiency = -1;; truncation *= 2) {
        Objective objective(goal, truncation);
        objective(reactances);
        design.truncation_order = truncation;
        design.truncation_error = std::abs(objective.efficiency(0) - design.efficiency);
        design.efficiency = design.worst_efficiency = objective.efficiency(0);
        const Substrate& substrate = objective.aims().waves()[0].substrate;
        if (design.truncation_error > 3e-4 && truncation * substrate.sheets() < max_truncation) continue;
        if (design.truncation_error >= 1) continue;  // there is nothing to compare with yet
        const CellSolver& own = objective.solvers()[0];
        for (int order = own.orders().first; order <= own.orders().last; ++order) {
            design.power_fractions[order] = own.power_fraction({order});
            if (substrate.transmits()) design.transmitted_fractions[order] = own.power_fraction({order, true});
        }
        for (std::size_t wave = 0; wave < objective.solvers().size(); ++wave) {
            if (objective.solvers()[wave].condition() > doubtful_condition)
                throw std::invalid_argument(
                    "the best design is ill-conditioned, so its figures would be false; give the cells some "
                    "'resistance', or 'bounds'");
            design.worst_efficiency = std::min(design.worst_efficiency, objective.efficiency(wave));
            design.caps_hold &= objective.aims().caps_hold(objective.powers(wave));
        }
        return design;
    }
}

}  // namespace

Design synthesize(const DesignGoal& goal) {
    check_goal(goal);
    const int truncation = coarse_truncation(goal);
    Reactances reactances = find_reactances(goal, truncation);
    // Rounded as they are printed, so that the figures are those of the profile that a user pastes.
    for (double& reactance : reactances) {
        if (goal.states.empty())
            reactance = std::round(reactance * free_space_impedance * 100) / 100 / free_space_impedance;
    }
    return judge(goal, reactances, 4 * truncation);
}

std::vector<double> evenly_phased_states(int bits, const Steering& steering) {
    const int count = 1 << static_cast<unsigned>(bits);
    std::vector<double> states(count);
    for (int state = 0; state < count; ++state) {
        states[state] =
            std::round(-100 * free_space_impedance / std::tan(pi * (state + 0.5) / count) / steering.cos_incidence()) /
            100;
    }
    return states;
}

}  // namespace risray
