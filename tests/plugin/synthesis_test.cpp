#include "plugin/synthesis.hpp"

#include <algorithm>

#include "plugin/synthesis/objective.hpp"
#include "plugin/tiles.hpp"
#include "tests/support.hpp"

using namespace risray;
using namespace risray::testing;

namespace {

DesignGoal goal_for(double incidence_deg, double reflection_deg) {
    return {Steering::between_angles(radians(incidence_deg), radians(reflection_deg))};
}

// By the tile's own solver, which shares no equations' code with the optimizer's and raises its own truncation.
double power_in(int order, const DesignGoal& goal, const Design& design, double ratio = 1,
                Polarization polarization = Polarization::te) {
    const auto tile =
        stepped_tile({{0.1, 0.1}, 28e9}, goal.steering, design.impedances, goal.dispersion)->at_frequency(ratio * 28e9);
    PlaneWave wave = tile->summary().design;
    wave.polarization = polarization;
    const Scattering scattering = tile->scatter(wave);
    return std::ranges::find(scattering.harmonics, order, &Harmonic::order)->power_fraction;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(synthesis_suite)

BOOST_AUTO_TEST_CASE(the_adjoint_gradient_is_the_derivative) {
    DesignGoal goal{Steering::between_points({0.3, 0.2, 1}, {0.1, 1, 0.8}), 4, 5};
    goal.polarizations = {Polarization::te, Polarization::tm};
    goal.frequency_ratios = {1.03};
    goal.dispersion = Dispersion::lumped;
    goal.caps = {{0, 0.01}};
    for (const Steering& steering : {goal.steering, goal_for(10, 60).steering}) {
        goal.steering = steering;
        Objective objective(goal, 12);
        const std::vector<double> point{-0.7, 0.4, 2.2, -1.9};
        std::vector<double> gradient(4);
        objective(point, gradient);
        for (std::size_t i = 0; i < 4; ++i) {
            std::vector above = point;
            std::vector below = point;
            above[i] += 1e-6;
            below[i] -= 1e-6;
            CHECK_NEAR(gradient[i], (objective(above) - objective(below)) / 2e-6, 1e-5 * (1 + std::abs(gradient[i])));
        }
    }
}

BOOST_AUTO_TEST_CASE(eight_cells_match_the_active_profile) {
    for (const auto& [incidence, reflection, resistance, least] :
         {std::array{0.0, 70.0, 0.0, 0.999}, {0, 80, 0, 0.999}, {20, -60, 0, 0.999}, {0, 70, 5, 0.95}}) {
        DesignGoal goal = goal_for(incidence, reflection);
        goal.resistance = resistance;
        const Design design = synthesize(goal);
        BOOST_TEST_MESSAGE(design.efficiency << " " << design.mean_with_error << " " << design.worst_with_error << " N "
                                             << design.truncation_order);
        BOOST_TEST(design.efficiency >= least);
        CHECK_NEAR(power_in(goal.steering.wanted_order(), goal, design), design.efficiency, 1e-3);
        BOOST_TEST(design.mean_with_error > design.efficiency - 0.02);
    }
}

BOOST_AUTO_TEST_CASE(a_design_repeats_and_keeps_its_bounds_and_states) {
    DesignGoal goal = goal_for(0, 60);
    goal.cells = 4;
    goal.min_reactance = -500;
    goal.max_reactance = 300;
    const Design bounded = synthesize(goal);
    BOOST_TEST(bounded.impedances == synthesize(goal).impedances);
    for (const Complex z : bounded.impedances) BOOST_TEST((z.imag() >= -500.001 && z.imag() <= 300.001));

    goal = goal_for(0, 60);
    goal.states = evenly_phased_states(2, goal.steering);
    const Design two_bits = synthesize(goal);
    for (const Complex z : two_bits.impedances) {
        BOOST_TEST(std::ranges::any_of(goal.states, [&](double state) { return std::abs(state - z.imag()) < 1e-9; }));
    }
    BOOST_TEST(two_bits.efficiency > 0.81);  // sinc^2(pi / 4), the limit of a local design
}

BOOST_AUTO_TEST_CASE(splits_and_caps) {
    DesignGoal goal = goal_for(0, 50);
    goal.split = {{1, 0.7}, {-1, 0.3}};
    goal.caps = {{0, 1e-3}};
    const Design design = synthesize(goal);
    CHECK_NEAR(power_in(1, goal, design), 0.7, 0.01);
    CHECK_NEAR(power_in(-1, goal, design), 0.3, 0.01);
    BOOST_TEST((design.caps_hold && power_in(0, goal, design) < 1e-3));
    goal.split = {{2, 1}};
    BOOST_CHECK_THROW(synthesize(goal), std::invalid_argument);
}

BOOST_AUTO_TEST_CASE(a_band_and_the_other_polarization) {
    DesignGoal goal = goal_for(0, 55);
    goal.cells = 6;
    goal.polarizations = {Polarization::tm};
    goal.dispersion = Dispersion::lumped;
    goal.frequency_ratios = {0.95, 1.05};
    const Design design = synthesize(goal);
    BOOST_TEST(design.worst_efficiency > 0.9);
    CHECK_NEAR(std::min({power_in(1, goal, design, 0.95, Polarization::tm), design.efficiency,
                         power_in(1, goal, design, 1.05, Polarization::tm)}),
               design.worst_efficiency, 2e-3);
}

BOOST_AUTO_TEST_SUITE_END()
