// Smooth impedances and stacks of sheets, on the infinite surface.
#include <algorithm>

#include "plugin/plugin.hpp"
#include "plugin/synthesis/objective.hpp"
#include "tests/support.hpp"

using namespace risray;
using namespace risray::testing;

namespace {

const Aperture aperture{{0.1, 0.1}, 28e9};
const double wavelength = aperture.wavelength();
const Dielectric laminate{3.55, 0, 0.813e-3};

PatternedSheet reactive(std::initializer_list<double> reactances) {
    PatternedSheet sheet;
    for (const double reactance : reactances) sheet.impedances.emplace_back(0, reactance);
    return sheet;
}

// With unlike layers, so that its two sides differ.
Stack window(double loss_tangent = 0) {
    return {{reactive({-180, -420, -900}), Dielectric{3.55, loss_tangent, 0.8e-3}, reactive({-90, -700}),
             Dielectric{6.3, loss_tangent, 1.5e-3}}};
}

PlaneWave any_wave(Random& random) {
    const double incidence = random.between(-1.4, 1.4);
    return {random.between(0, 1) < 0.5 ? incidence : pi - incidence, random.between(0, 2 * pi),
            random.between(0, 1) < 0.5 ? Polarization::te : Polarization::tm};
}

double share_of(const std::vector<Harmonic>& harmonics, int order) {
    const auto found = std::ranges::find(harmonics, order, &Harmonic::order);
    return found != harmonics.end() ? found->power_fraction : 0;
}

std::vector<Complex> samples_of(const RationalProfile& profile, int count) {
    std::vector<Complex> samples(count);
    for (int i = 0; i < count; ++i) samples[i] = profile.impedance(1.0 * i / count);
    return samples;
}

DesignGoal window_goal() {
    const PatternedSheet sheet;
    return {.steering = Steering::refracting(0, radians(50)),
            .cells = 5,
            .board = Board{{{sheet, laminate, sheet, laminate, sheet}}, 28e9}};
}

}  // namespace

BOOST_AUTO_TEST_SUITE(stack_suite)

BOOST_AUTO_TEST_CASE(power_balances_from_either_side) {
    Random random(51);
    const auto lossless = stack_tile(aperture, 0.016, window());
    const auto lossy = stack_tile(aperture, 0.016, window(0.02));
    for (int trial = 0; trial < 6; ++trial) {
        const PlaneWave wave = any_wave(random);
        const Scattering all = lossless->scatter(wave);
        CHECK_NEAR(all.reflected_fraction + all.transmitted_fraction, 1, 1e-8);
        for (const Harmonic& h : all.transmitted_harmonics) BOOST_TEST(h.direction.z * wave.direction().z > 0);
        const Scattering less = lossy->scatter(wave);
        BOOST_TEST(less.reflected_fraction + less.transmitted_fraction < 0.999);
    }
}

// Lorentz reciprocity between each transmitted order and the wave that retraces it from the other side.
BOOST_AUTO_TEST_CASE(its_two_sides_are_reciprocal) {
    Random random(52);
    const auto tile = stack_tile(aperture, 0.016, window(0.01));
    for (int trial = 0; trial < 3; ++trial) {
        const PlaneWave wave = any_wave(random);
        const Scattering forward = tile->scatter(wave);
        for (const Harmonic& out : forward.transmitted_harmonics) {
            const PlaneWave retraced = PlaneWave::along(-out.direction, any_wave(random).polarization);
            const Scattering backward = tile->scatter(retraced);
            const Harmonic back = std::ranges::min(backward.transmitted_harmonics, {}, [&](const Harmonic& h) {
                return length(h.direction + wave.direction());
            });
            const Complex there = std::abs(out.direction.z) * dot(retraced.electric_field(), out.field);
            const Complex home = std::abs(back.direction.z) * dot(wave.electric_field(), back.field);
            CHECK_NEAR(std::abs(there - home), 0, 1e-9 + 10 * (forward.truncation_error + backward.truncation_error));
        }
    }
}

// Airy's sum of the echoes inside it, with the slab's thickness of air taken out of the transmission.
BOOST_AUTO_TEST_CASE(a_plain_slab_has_its_closed_form) {
    Random random(53);
    for (const Dielectric slab : {Dielectric{6.3, 0.02, 4e-3}, {4, 0, wavelength / 4}, {1, 0, 0.01}}) {
        const auto tile = stack_tile(aperture, std::nullopt, {{slab}});
        for (int trial = 0; trial < 8; ++trial) {
            const PlaneWave wave = trial == 0 ? PlaneWave{} : any_wave(random);
            const double w = std::abs(std::cos(wave.incidence));
            const Complex epsilon = slab.permittivity * Complex{1, -slab.loss_tangent};
            const Complex q = std::sqrt(epsilon - 1.0 + w * w);
            const Complex r =
                wave.polarization == Polarization::te ? (w - q) / (w + q) : (q - epsilon * w) / (q + epsilon * w);
            const double thickness = aperture.wavenumber() * slab.thickness;
            const Complex once = std::exp(-imaginary_unit * q * thickness);
            const Complex echoes = 1.0 / (1.0 - r * r * once * once);
            const Scattering found = tile->scatter(wave);
            CHECK_NEAR(std::abs(found.harmonics.at(0).copolar - r * (1.0 - once * once) * echoes), 0, 1e-12);
            CHECK_NEAR(std::abs(found.transmitted_harmonics.at(0).copolar -
                                (1.0 - r * r) * once * echoes * lag(-w * thickness)),
                       0, 1e-12);
        }
    }
}

// A quarter-wave board is a magnetic wall. The denser and thinner it is, the more so for every order.
BOOST_AUTO_TEST_CASE(a_thin_board_becomes_the_impedance_boundary) {
    const PatternedSheet sheet = reactive({-150, -210, -400, -900});
    const PlaneWave wave{0.3, 0.7, Polarization::tm};
    const Scattering boundary = stepped_tile(aperture, 0.014, sheet.impedances)->scatter(wave);
    double before = INFINITY;
    for (const double permittivity : {1e2, 1e6, 1e10}) {
        const Dielectric board{permittivity, 0, wavelength / 4 / std::sqrt(permittivity)};
        const Scattering found = stack_tile(aperture, 0.014, {{sheet, board}, true})->scatter(wave);
        double off = 0;
        for (std::size_t i = 0; i < found.harmonics.size(); ++i)
            off = std::max(off, std::sqrt(squared_norm(found.harmonics[i].field - boundary.harmonics[i].field)));
        BOOST_TEST(off < before / 5);
        before = off;
    }
    BOOST_TEST(before < 1e-3);
}

BOOST_AUTO_TEST_CASE(a_grazing_order_leaves_it_finite) {
    for (const Polarization polarization : {Polarization::te, Polarization::tm}) {
        const Stack in_air{{reactive({-200, -600}), Dielectric{1, 0, 1e-3}, reactive({-300, -100})}};
        const Scattering at = stack_tile(aperture, wavelength, in_air)->scatter({0, 0, polarization});
        const Scattering near = stack_tile(aperture, (1 - 1e-12) * wavelength, in_air)->scatter({0, 0, polarization});
        CHECK_NEAR(at.reflected_fraction + at.transmitted_fraction, 1, 1e-6);
        CHECK_NEAR(at.transmitted_fraction, near.transmitted_fraction, 1e-4);
    }
}

// From an independent brute-force model.
BOOST_AUTO_TEST_CASE(a_board_and_a_window_have_their_known_orders) {
    const Dielectric board{3.55, 0.0027, 0.8e-3};
    const auto printed = stack_tile(aperture, 0.0114, {{reactive({-150, -210, -260, -400, -900, -120}), board}, true});
    CHECK_NEAR(share_of(printed->scatter({}).harmonics, -1), 0.94149, 0.003);
    CHECK_NEAR(share_of(printed->scatter({radians(25), 0, Polarization::tm}).harmonics, -1), 0.57995, 0.003);
    BOOST_TEST(printed->scatter({}).transmitted_harmonics.empty());
    const Stack three{{reactive({-180, -420, 600, 150}), board, reactive({-90, 240, -700, -200}), board,
                       reactive({-260, -130, 380, -520})}};
    const Scattering found = stack_tile(aperture, 0.016, three)->scatter({radians(10)});
    CHECK_NEAR(share_of(found.harmonics, 1), 0.14576, 0.003);
    CHECK_NEAR(share_of(found.transmitted_harmonics, -1), 0.20974, 0.003);
}

BOOST_AUTO_TEST_CASE(at_another_frequency_it_is_the_same_hardware) {
    const Scattering retuned = stack_tile(aperture, 0.016, window())->at_frequency(31e9)->scatter({0.2});
    const Scattering built = stack_tile({aperture.size, 31e9}, 0.016, window())->scatter({0.2});
    CHECK_NEAR(share_of(retuned.transmitted_harmonics, 1), share_of(built.transmitted_harmonics, 1), 1e-9);
}

BOOST_AUTO_TEST_CASE(samples_of_the_papers_profiles_give_their_recurrences) {
    const Steering steering = Steering::between_angles(0, radians(70));
    for (const RationalProfile& profile : {geometric_profile(steering), optimal_profile(steering)}) {
        const auto sampled = impedance_tile(aperture, wavelength / steering.order_step(), samples_of(profile, 256));
        for (const PlaneWave wave : {PlaneWave{}, {radians(0.5)}, {-0.3, 0.9, Polarization::tm}}) {
            const Scattering found = sampled->scatter(wave);
            for (std::size_t i = 0; const Harmonic& exact : paper_tile(aperture, profile)->scatter(wave).harmonics)
                CHECK_NEAR(squared_norm(found.harmonics.at(i++).field - exact.field), 0, 1e-18);
        }
    }
}

BOOST_AUTO_TEST_CASE(a_smooth_profile_has_the_orders_of_its_reflection_matrix) {
    constexpr double period = 0.019;
    const auto impedance = [](double y) {
        return Complex{12, 320 + 200 * std::cos(2 * pi * y / period) + 60 * std::sin(4 * pi * y / period)};
    };
    std::vector<Complex> samples(6);
    for (int i = 0; i < 6; ++i) samples[i] = impedance(period * i / 6);
    const ReflectionMatrix gamma = exact_reflection_matrix({impedance, period, wavelength}, 0.2);
    BOOST_TEST(gamma.has_exact_terms);
    for (const Harmonic& harmonic : impedance_tile(aperture, period, samples)->scatter({0.2}).harmonics)
        CHECK_NEAR(std::abs(harmonic.copolar - gamma.amplitude(harmonic.order)), 0, 1e-9);
}

// The paper's figures: Z3 has |B1| = 1 / sqrt(cos 70 degrees), and Z1 has a pole, so it is sampled.
BOOST_AUTO_TEST_CASE(exact_terms_solve_what_sampling_cannot) {
    const Steering steering = Steering::between_angles(0, radians(70));
    const double period = wavelength / steering.order_step();
    const auto solved = [&](const RationalProfile& profile, int truncation) {
        return exact_reflection_matrix({[&](double y) { return profile.impedance(y / period); }, period, wavelength}, 0,
                                       truncation);
    };
    const ReflectionMatrix optimal = solved(optimal_profile(steering), 100);
    CHECK_NEAR(std::abs(optimal.amplitude(1)), 1 / std::sqrt(std::cos(radians(70))), 1e-9);
    BOOST_TEST(optimal.condition_number > 1e12);
    const ReflectionMatrix cotangent = solved(cotangent_profile(steering), 30);
    BOOST_TEST(!cotangent.has_exact_terms);
    CHECK_NEAR(cotangent.power_fraction(1), 0.7596, 1e-4);
}

BOOST_AUTO_TEST_CASE(the_gradient_on_a_stack_is_the_derivative) {
    DesignGoal goal = window_goal();
    goal.steering = Steering::towards({0.3, 0.2, -1}, {0.1, 1, 0.8}, 0, Faces::both);
    goal.cells = 2;
    goal.polarizations = {Polarization::te, Polarization::tm};
    goal.split = {{0, 0.3}};
    goal.transmitted_split = {{1, 0.7}};
    Objective objective(goal, 8);
    const std::vector<double> point{-0.7, 0.4, 2.2, -1.9, -0.3, -0.5};
    std::vector<double> gradient(point.size());
    objective(point, gradient);
    for (std::size_t i = 0; i < point.size(); ++i) {
        std::vector above = point;
        std::vector below = point;
        above[i] += 1e-6;
        below[i] -= 1e-6;
        CHECK_NEAR(gradient[i], (objective(above) - objective(below)) / 2e-6, 1e-5 * (1 + std::abs(gradient[i])));
    }
}

// Each design is judged by the tile's own solver, not by the search's.
BOOST_AUTO_TEST_CASE(designs_on_boards_reach_their_targets) {
    const DesignGoal mirror{.steering = Steering::between_angles(0, radians(70)),
                            .max_reactance = 0,
                            .board = Board{{{PatternedSheet{}, laminate}, true}, 28e9}};
    const auto board = synthesized_tile(aperture, mirror);
    BOOST_TEST(share_of(board->scatter({}).harmonics, 1) > 0.99);
    for (const Complex cell : board->summary().synthesis->impedances) BOOST_TEST(cell.imag() < 0);

    DesignGoal goal = window_goal();
    BOOST_TEST(share_of(synthesized_tile(aperture, goal)->scatter({}).transmitted_harmonics, 1) > 0.97);
    goal.split = {{-1, 0.3}};
    goal.transmitted_split = {{1, 0.7}};
    const Scattering both = synthesized_tile(aperture, goal)->scatter({});
    CHECK_NEAR(share_of(both.harmonics, -1), 0.3, 0.01);
    CHECK_NEAR(share_of(both.transmitted_harmonics, 1), 0.7, 0.01);
}

BOOST_AUTO_TEST_CASE(what_makes_no_stack_is_refused) {
    const PatternedSheet sheet = reactive({-100, -300});
    BOOST_CHECK_THROW(stack_tile(aperture, 0.01, {}), std::invalid_argument);
    BOOST_CHECK_THROW(stack_tile(aperture, 0.01, {{sheet}, true}), std::invalid_argument);
    BOOST_CHECK_THROW(stack_tile(aperture, std::nullopt, {{sheet}}), std::invalid_argument);
    BOOST_CHECK_THROW(stack_tile(aperture, 0.01, {{Dielectric{3, 0, -1}}}), std::invalid_argument);
    BOOST_CHECK_THROW(stack_tile(aperture, 0.01, {{sheet, laminate}, true})->scatter({pi}), std::invalid_argument);
    BOOST_CHECK_THROW(paper_tile(aperture, cotangent_profile(Steering::refracting(0, 1))), std::invalid_argument);
    BOOST_CHECK_THROW(synthesize({Steering::refracting(0, 1)}), std::invalid_argument);
}

BOOST_AUTO_TEST_SUITE_END()
