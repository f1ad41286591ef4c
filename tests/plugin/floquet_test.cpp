#include <algorithm>

#include "plugin/floquet/floquet_model.hpp"
#include "plugin/floquet/reflection_matrix.hpp"
#include "plugin/tiles.hpp"
#include "tests/support.hpp"

using namespace risray;
using namespace risray::testing;

namespace {

constexpr double wavelength = speed_of_light / 28e9;
const Steering to_70 = Steering::between_angles(0, radians(70));
const double period = wavelength / to_70.order_step();
const Aperture paper_aperture{{5 * period, 5 * period}, 28e9};
const std::vector<Complex> uneven_cells{{0, -300}, {0, 120}, {0, 800}, {0, -90}, {0, 260}};

Harmonic order(const Scattering& scattering, int number) {
    const auto found = std::ranges::find(scattering.harmonics, number, &Harmonic::order);
    return found == scattering.harmonics.end() ? Harmonic{} : *found;
}

double rcs_dbsm(const Scattering& scattering, double angle_deg) {
    const Vec3 direction{0, std::sin(radians(angle_deg)), std::cos(radians(angle_deg))};
    return db(4 * pi * squared_norm(scattering.far_field(direction)));
}

ImpedanceBoundary boundary_of(const RationalProfile& profile) {
    return {[profile](double y) { return profile.impedance(y / period); }, period, wavelength};
}

}  // namespace

BOOST_AUTO_TEST_SUITE(floquet_suite)

// The paper's case, as an independent brute-force model gives it.
BOOST_AUTO_TEST_CASE(the_papers_table) {
    struct Row {
        RationalProfile profile;
        std::array<double, 3> magnitudes, powers;
        double rcs;
    };
    for (const Row& row : {Row{cotangent_profile(to_70), {0.7307, 0.2404, 1.4903}, {0.1826, 0.0578, 0.7596}, -5.23},
                           Row{geometric_profile(to_70), {0, 0, 1}, {0, 0, 0.3420}, -8.69},
                           Row{optimal_profile(to_70), {0, 0, 1.7099}, {0, 0, 1}, -4.03}}) {
        const Scattering scattering = paper_tile(paper_aperture, row.profile)->scatter({});
        for (int n = -1; n <= 1; ++n) {
            CHECK_NEAR(std::abs(order(scattering, n).copolar), row.magnitudes[n + 1], 1e-4);
            CHECK_NEAR(order(scattering, n).power_fraction, row.powers[n + 1], 1e-4);
        }
        CHECK_NEAR(rcs_dbsm(scattering, 70), row.rcs, 0.01);
    }
}

BOOST_AUTO_TEST_CASE(the_far_field_is_the_papers_formula) {
    const double incidence = radians(-12);
    const Scattering scattering = paper_tile(paper_aperture, cotangent_profile(to_70))->scatter({incidence});
    const double k = 2 * pi / wavelength;
    const double half = paper_aperture.size.y / 2;
    for (int angle = -88; angle < 90; angle += 8) {
        const double sine = std::sin(radians(angle));
        const double cosine = std::cos(radians(angle));
        Complex f = (cosine - std::cos(incidence)) * sinc(k * half * (sine - std::sin(incidence)));
        for (const Harmonic& h : scattering.harmonics) {
            f += h.copolar * (cosine + h.direction.z) * sinc(k * half * (sine - h.direction.y));
        }
        const Complex expected = imaginary_unit * k * square(2 * half) * f / (4 * pi);
        CHECK_NEAR(std::abs(scattering.far_field({0, sine, cosine}).x - expected), 0, 1e-12);
    }
}

// Expected values: the same independent model.
BOOST_AUTO_TEST_CASE(active_profiles_off_design) {
    const auto optimal = paper_tile(paper_aperture, optimal_profile(to_70));
    CHECK_NEAR(order(optimal->scatter({radians(0.5)}), 1).power_fraction, 0.96243, 1e-4);
    CHECK_NEAR(optimal->scatter({radians(-20)}).reflected_fraction, 1.3002, 1e-4);
    const Steering to_normal = Steering::between_angles(radians(60), radians(10));
    CHECK_NEAR(
        order(paper_tile(paper_aperture, geometric_profile(to_normal))->scatter({radians(60)}), -1).power_fraction,
        std::cos(radians(10)) / std::cos(radians(60)), 1e-12);
    const auto conical =
        paper_tile(paper_aperture, geometric_profile(Steering::between_angles(radians(10), radians(55))));
    CHECK_NEAR(order(conical->scatter({radians(25), radians(140), Polarization::tm}), 1).power_fraction, 0.62292, 1e-4);
}

// Expected values: the same independent model. They need the decaying branch and the right factorization.
BOOST_AUTO_TEST_CASE(uneven_cells_in_both_polarizations) {
    const auto tile = stepped_tile(paper_aperture, 0.018, uneven_cells);
    const Scattering te = tile->scatter({radians(12)});
    const Scattering tm = tile->scatter({radians(12), 0, Polarization::tm});
    const std::array te_powers{0.09051, 0.44184, 0.45934, 0.00831};
    const std::array tm_powers{0.03888, 0.60079, 0.13316, 0.22717};
    for (int n = -2; n <= 1; ++n) {
        CHECK_NEAR(order(te, n).power_fraction, te_powers[n + 2], 3e-4);
        CHECK_NEAR(order(tm, n).power_fraction, tm_powers[n + 2], 3e-4);
    }
}

// Fresnel's formulas for an impedance plane.
BOOST_AUTO_TEST_CASE(uniform_cells_reflect_like_an_impedance_plane) {
    Random random(11);
    for (int trial = 0; trial < 5; ++trial) {
        const Complex z{random.between(0, 1), random.between(-2, 2)};
        const auto tile = stepped_tile(paper_aperture, 0.02, std::vector(3, z * free_space_impedance));
        PlaneWave wave{random.between(-1.3, 1.3), random.between(0, 2 * pi)};
        const double w = std::cos(wave.incidence);
        CHECK_NEAR(std::abs(order(tile->scatter(wave), 0).copolar - (z * w - 1.0) / (z * w + 1.0)), 0, 1e-10);
        wave.polarization = Polarization::tm;
        CHECK_NEAR(std::abs(order(tile->scatter(wave), 0).copolar - (z - w) / (z + w)), 0, 1e-10);
    }
}

BOOST_AUTO_TEST_CASE(grazing_orders_and_short_circuits_stay_finite) {
    for (const Polarization polarization : {Polarization::te, Polarization::tm}) {
        const PlaneWave wave{0, 0, polarization};
        CHECK_NEAR(order(stepped_tile(paper_aperture, wavelength, uneven_cells)->scatter(wave), 0).power_fraction, 1,
                   1e-6);
        CHECK_NEAR(stepped_tile(paper_aperture, 0.018, {0, {0, 300}, {0, -200}})->scatter(wave).reflected_fraction, 1,
                   1e-6);
        CHECK_NEAR(std::abs(order(stepped_tile(paper_aperture, 0.018, {0, 0})->scatter(wave), 0).copolar + 1.0), 0,
                   1e-3);
    }
}

BOOST_AUTO_TEST_CASE(the_truncation_error_bounds_what_is_left) {
    const auto model = stepped_model(uneven_cells, wavelength / 0.018);
    const Vec2 incidence{0, 0.3};
    const LocalSolver coarse = model->around(incidence, {-2, 1}, 1);
    const LocalSolver fine = model->around(incidence, {-2, 1}, 1e-9);
    BOOST_TEST(fine.truncation_order > coarse.truncation_order);
    BOOST_TEST(fine.truncation_error < coarse.truncation_error / 10);
    BOOST_TEST(largest_power_change(coarse.solve(incidence), fine.solve(incidence), incidence) <
               coarse.truncation_error);
}

BOOST_AUTO_TEST_CASE(a_local_solver_serves_its_neighbourhood) {
    const auto model = stepped_model(uneven_cells, wavelength / 0.018);
    const Vec2 nearby{0.35, 0.18};
    CHECK_NEAR(largest_power_change(model->around({0.2, 0.3}, {-2, 1}, 1, 0.2).solve(nearby),
                                    model->around(nearby, {-2, 1}, 1).solve(nearby), nearby),
               0, 1e-3);
}

// Two independent routes to one answer: the dense Toeplitz solve and the ring recurrence.
BOOST_AUTO_TEST_CASE(the_reflection_matrix_agrees_with_the_cotangent_tile) {
    for (const double incidence : {0.0, radians(-5), radians(33)}) {
        const ReflectionMatrix gamma = reflection_matrix(boundary_of(cotangent_profile(to_70)), incidence);
        BOOST_TEST(gamma.truncation_order == 30);
        for (const Harmonic& h : paper_tile(paper_aperture, cotangent_profile(to_70))->scatter({incidence}).harmonics) {
            CHECK_NEAR(std::abs(gamma.amplitude(h.order) - h.copolar), 0, 1e-9);
            CHECK_NEAR(gamma.power_fraction(h.order), h.power_fraction, 1e-9);
        }
    }
}

BOOST_AUTO_TEST_CASE(the_reflection_matrix_converges_for_a_smooth_profile) {
    const ImpedanceBoundary smooth{[](double y) { return Complex{0, 300 + 200 * std::sin(2 * pi * y / period)}; },
                                   period, wavelength};
    BOOST_TEST(reflection_matrix(smooth, 0.2, 3).convergence_estimate > 1e-4);
    const ReflectionMatrix gamma = reflection_matrix(smooth, 0.2, 40);
    BOOST_TEST(gamma.convergence_estimate < 1e-9);
    CHECK_NEAR(gamma.power_fraction(0) + gamma.power_fraction(-1), 1, 1e-10);
}

BOOST_AUTO_TEST_CASE(the_reflection_matrix_refuses_what_it_cannot_trust) {
    for (const int truncation : {30, 100}) {
        BOOST_CHECK_THROW(reflection_matrix(boundary_of(optimal_profile(to_70)), 0, truncation), IllConditioned);
    }
    BOOST_CHECK_THROW(reflection_matrix(boundary_of(optimal_profile(to_70)), radians(0.5)), IllConditioned);
    BOOST_CHECK_THROW(reflection_matrix({[](double) { return 1.0; }, 1, 0.01}, 0), std::invalid_argument);
}

BOOST_AUTO_TEST_CASE(steering_between_points_turns_the_gradient) {
    Random random(12);
    for (int trial = 0; trial < 20; ++trial) {
        const Vec3 from = random.direction(1.3);
        const Vec3 to = random.direction(1.3);
        const Steering steering = Steering::between_points(from, to);
        const auto tile = paper_tile(paper_aperture, optimal_profile(steering));
        const Scattering scattering = tile->scatter(tile->summary().design);
        CHECK_NEAR(length(tile->summary().design.direction() + from), 0, 1e-12);
        CHECK_NEAR(length(order(scattering, steering.wanted_order()).direction - to), 0, 1e-12);
    }
    BOOST_CHECK_THROW(Steering::between_angles(0.3, 0.3), std::invalid_argument);
    BOOST_CHECK_THROW(Steering::between_points({0, 0, -1}, {0, 1, 1}), std::invalid_argument);
}

BOOST_AUTO_TEST_SUITE_END()
