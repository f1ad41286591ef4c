#include "plugin/copper/copper_solver.hpp"
#include "tests/support.hpp"

using namespace risray;
using namespace risray::testing;

namespace {

constexpr double wavelength = speed_of_light / 28e9;
const Dielectric laminate{3.55, 0, 0.813e-3};
const Stack board{{PatternedSheet{}, laminate}, true};

HeldWave wave_on(const Stack& stack, double period, Vec2 incidence, Polarization polarization) {
    return {polarization, 1, incidence, wavelength / period, Substrate(stack, wavelength)};
}

CopperLattice lattice_of(const HeldWave& wave, double pitch, int columns, Vector2<int> orders) {
    return {{pitch, wavelength / wave.order_step}, columns, 2 * pi / wavelength, wave.incidence, {orders, {5, 3}}};
}

}  // namespace

BOOST_AUTO_TEST_SUITE(copper_suite)

// Marcuvitz, Waveguide Handbook, sections 5.18 and 5.19, for a period far under the wavelength.
BOOST_AUTO_TEST_CASE(a_grating_of_strips_has_its_closed_form) {
    constexpr double period = wavelength / 50;
    const Stack in_air{{PatternedSheet{}}};
    for (const double share : {0.1, 0.5, 0.8}) {
        const auto reactance = [&](Polarization polarization) {
            const HeldWave wave = wave_on(in_air, period, {}, polarization);
            CopperSolver solver(wave, lattice_of(wave, period, 1, {4, 400}));
            solver.solve(std::array{CopperShape{0, 0, true, period, share * period}});
            return solver.equivalent_impedance(0).imag();
        };
        CHECK_NEAR(reactance(Polarization::te) / (period / wavelength * -std::log(std::sin(pi * share / 2))), 1, 3e-3);
        CHECK_NEAR(reactance(Polarization::tm) * 4 * period / wavelength * std::log(std::cos(pi * share / 2)), 1, 3e-3);
    }
}

BOOST_AUTO_TEST_CASE(power_balances_and_the_gradient_is_the_derivative) {
    const HeldWave wave =
        wave_on({{PatternedSheet{}, laminate, PatternedSheet{}}}, 0.013, {0.2, -0.1}, Polarization::tm);
    CopperSolver solver(wave, lattice_of(wave, 4e-3, 4, {16, 40}));
    const std::vector<CopperShape> shapes{
        {0, 0, false, 3e-3, 2e-3}, {0, 2, true, 4e-3, 0.5e-3}, {1, 1, false, 2e-3, 2.8e-3}};
    solver.solve(shapes);
    double total = 0;
    for (int order = -2; order <= 2; ++order)
        total += solver.power_fraction({order}) + solver.power_fraction({order, true});
    CHECK_NEAR(total, 1, 1e-9);

    std::vector<Vec2> gradient(shapes.size());
    solver.add_gradient({{{1, true}, 1}, {{0, false}, -0.5}}, gradient);
    const auto value = [&](std::size_t shape, double CopperShape::* side, double step) {
        std::vector changed = shapes;
        changed[shape].*side += step;
        solver.solve(changed);
        return solver.power_fraction({1, true}) - 0.5 * solver.power_fraction({0});
    };
    for (std::size_t i = 0; i < shapes.size(); ++i) {
        for (const auto& [side, slope] :
             {std::pair(&CopperShape::length, gradient[i].x), {&CopperShape::width, gradient[i].y}})
            CHECK_NEAR(slope, (value(i, side, 1e-8) - value(i, side, -1e-8)) / 2e-8, 1e-3 * (1 + std::abs(slope)));
    }
}

BOOST_AUTO_TEST_CASE(copper_reaches_its_cells_efficiency_within_its_gap) {
    constexpr double gap = 0.2e-3;
    const DesignGoal goal{
        .steering = Steering::between_angles(0, radians(70)), .max_reactance = 0, .board = Board{board, 28e9}};
    const Copper copper = design_copper(goal, synthesize(goal), gap);
    BOOST_TEST(copper.efficiency > 0.99);
    BOOST_TEST(copper.error < 0.005);
    BOOST_TEST(copper.etched_efficiency < copper.efficiency);
    BOOST_TEST(copper.shapes.size() == 8U);
    for (const CopperShape& shape : copper.shapes) {
        BOOST_TEST(std::min(shape.length, shape.width) >= gap);
        BOOST_TEST(copper.period / copper.columns - shape.width >= gap);
        BOOST_TEST((shape.is_strip || copper.pitch - shape.length >= gap));
    }
    BOOST_CHECK_THROW(design_copper(goal, synthesize(goal), 1e-3), std::invalid_argument);
}

BOOST_AUTO_TEST_SUITE_END()
