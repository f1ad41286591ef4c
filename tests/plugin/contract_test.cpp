// What every surface model must do. A new model adds one row to `models`.
#include <algorithm>

#include "tests/plugin/boards.hpp"
#include "tests/support.hpp"

using namespace risray;
using namespace risray::testing;

namespace {

const Aperture aperture{{0.12, 0.16}, 28e9};
const double k = 2 * pi / aperture.wavelength();

enum class Power { conserved, absorbed, active, bounded };

struct Model {
    std::string name;
    std::shared_ptr<const Surface> surface;
    Power power;
};

std::shared_ptr<const Surface> tabulated(const Surface& surface) {
    constexpr int steps = 120;
    std::vector<BistaticPattern> patterns;
    for (const double incidence : {10, -3, -55}) {
        for (const Polarization polarization : {Polarization::te, Polarization::tm}) {
            BistaticPattern& pattern = patterns.emplace_back(BistaticPattern{{radians(incidence), 0, polarization}});
            const Scattering scattering = surface.scatter(pattern.wave);
            for (int i = 0; i <= steps; ++i) pattern.thetas.push_back(pi / 2 * i / steps);
            for (int j = 0; j < 4 * steps; ++j) pattern.phis.push_back(pi / 2 * j / steps);
            for (const double theta : pattern.thetas) {
                for (const double phi : pattern.phis) {
                    const Vec3 towards{std::sin(theta) * std::sin(phi), std::sin(theta) * std::cos(phi),
                                       std::cos(theta)};
                    const auto [copolar, crosspolar] = ludwig_basis(pattern.wave, towards);
                    pattern.fields.push_back(
                        {dot(scattering.far_field(towards), copolar), dot(scattering.far_field(towards), crosspolar)});
                }
            }
        }
    }
    return table_tile(aperture, patterns);
}

const std::vector<Model>& models() {
    static const Steering steering = Steering::between_angles(radians(10), radians(55));
    static const ElementStates two_bits{4, [](int state, double, double) { return 0.9 * lag(state * pi / 2); }};
    static const Steering lens = Steering::focusing({0, -1, 6}, {0, 5, 4});
    static const Dielectric laminate{3.55, 0, 0.8e-3};
    static const PatternedSheet patches{{{0, -150}, {0, -260}, {0, -900}}};
    static const Board clear{{{PatternedSheet{}, laminate}}, aperture.frequency};
    static const std::vector<Model> all{
        {"impedance", impedance_tile(aperture, 0.018, {{0, 500}, {0, 380}, {0, 120}, {0, 300}}), Power::conserved},
        {"board", stack_tile(aperture, 0.018, {{patches, laminate}, true}), Power::conserved},
        {"window", stack_tile(aperture, 0.018, {{patches, laminate, PatternedSheet{{{0, -400}}}}}), Power::conserved},
        {"passive window",
         synthesized_tile(aperture, {.steering = Steering::refracting(0.1, 0.9),
                                     .cells = 3,
                                     .resistance = 2,
                                     .max_reactance = 0,
                                     .board = clear}),
         Power::absorbed},
        {"lens of cells", cut_tile(aperture, cotangent_profile, lens, {4, 4}), Power::conserved},
        {"passive lens", synthesized_tile(aperture, {lens, 3, 2}), Power::absorbed},
        {"metal", metal_tile(aperture), Power::conserved},
        {"cotangent", paper_tile(aperture, cotangent_profile(steering)), Power::conserved},
        {"geometric", paper_tile(aperture, geometric_profile(steering)), Power::active},
        {"optimal", paper_tile(aperture, optimal_profile(steering)), Power::active},
        {"cells", stepped_tile(aperture, 0.018, {{0, -300}, {0, 120}, {0, 800}, {0, 260}}), Power::conserved},
        {"lossy cells", stepped_tile(aperture, 0.018, {{10, -300}, {25, 120}, {5, 800}}), Power::absorbed},
        {"passive", synthesized_tile(aperture, {steering, 4, 2}), Power::absorbed},
        {"lens", lens_tile(aperture, cotangent_profile, lens), Power::conserved},
        {"elements", element_tile(aperture, two_bits, steered_layout(aperture, two_bits, 30, 6, steering), steering),
         Power::bounded},
        {"sparse elements by angle",
         element_tile(aperture, turning_states(), steered_layout(aperture, turning_states(), 22, 18, steering),
                      steering),
         Power::bounded},
        {"printed", printed_tile(aperture, dense_cell(), dense_cell_states(), steering), Power::bounded},
        {"table", tabulated(*paper_tile(aperture, cotangent_profile(steering))), Power::bounded},
    };
    return all;
}

void for_each_model(const std::function<void(const Model&, Random&)>& check) {
    for (const Model& model : models()) {
        BOOST_TEST_CONTEXT(model.name) {
            Random random(21);
            check(model, random);
        }
    }
}

PlaneWave random_wave(Random& random, double max_angle = 1.4) {
    return {random.between(-max_angle, max_angle), random.between(0, 2 * pi),
            random.between(0, 1) < 0.5 ? Polarization::te : Polarization::tm};
}

Complex received(const Surface& surface, const Wave& source, const Wave& observer) {
    Complex amplitude;
    surface.illuminate(source)->receive({&observer, 1}, {&amplitude, 1});
    return amplitude;
}

double sent_fraction(const Scattering& scattering) {
    return scattering.reflected_fraction + scattering.transmitted_fraction;
}

std::vector<Harmonic> on_both_sides(const Scattering& scattering) {
    std::vector<Harmonic> all = scattering.harmonics;
    all.insert(all.end(), scattering.transmitted_harmonics.begin(), scattering.transmitted_harmonics.end());
    return all;
}

// For a surface without orders, the peak of its far field stands in.
Harmonic strongest(const Scattering& scattering) {
    Harmonic peak;
    for (int i = 0; scattering.harmonics.empty() && i < 101 * 101; ++i) {
        const auto [row, column] = std::div(i, 101);
        const Vec2 cosines{row / 50.0 - 1, column / 50.0 - 1};
        if (length(cosines) >= 1) continue;
        const Vec3 direction{cosines.x, cosines.y, std::sqrt(1 - dot(cosines, cosines))};
        const CVec3 field = scattering.far_field(direction);
        if (squared_norm(field) > squared_norm(peak.field)) peak = {0, direction, field};
    }
    if (scattering.harmonics.empty()) return peak;
    return std::ranges::max(on_both_sides(scattering), {}, &Harmonic::power_fraction);
}

double radiated_share(const Scattering& scattering, const PlaneWave& wave) {
    constexpr int steps = 150;
    double radiated = 0;
    for (int i = 0; i < steps; ++i) {
        for (int j = 0; j < steps; ++j) {
            const double a = pi * ((i + 0.5) / steps - 0.5);
            const double b = pi * ((j + 0.5) / steps - 0.5);
            const Vec3 direction{std::sin(a), std::cos(a) * std::sin(b), std::cos(a) * std::cos(b)};
            radiated +=
                (squared_norm(scattering.far_field(direction)) + squared_norm(scattering.far_field(-direction))) *
                std::cos(a) * square(pi / steps);
        }
    }
    return radiated / (aperture.size.x * aperture.size.y * std::cos(wave.incidence));
}

}  // namespace

BOOST_AUTO_TEST_SUITE(contract_suite)

// A table has no lobes of its own, and its far field serves.
BOOST_AUTO_TEST_CASE(the_lobes_carry_the_beam_and_its_power) {
    for_each_model([](const Model& model, Random& /*random*/) {
        const PlaneWave wave = PlaneWave::along(model.surface->summary().design.direction(), Polarization::te);
        const std::vector<Lobe> lobes = model.surface->lobes(wave.direction());
        BOOST_TEST(lobes.empty() == (model.name == "table"));
        if (lobes.empty()) return;
        const Scattering scattering = model.surface->scatter(wave);
        double power = 0;
        for (const Lobe& lobe : lobes) power += squared_norm(lobe.te);
        CHECK_NEAR(power, scattering.harmonics.empty() ? radiated_share(scattering, wave) : sent_fraction(scattering),
                   0.03);
        const Lobe beam = std::ranges::max(lobes, {}, [](const Lobe& lobe) { return squared_norm(lobe.te); });
        CHECK_NEAR(length(wave.direction().xy() + beam.shift - strongest(scattering).direction.xy()), 0, 0.04);
    });
}

BOOST_AUTO_TEST_CASE(power_balances) {
    for_each_model([](const Model& model, Random& random) {
        for (int trial = 0; trial < 6; ++trial) {
            const PlaneWave wave = model.name == "table" ? model.surface->summary().design : random_wave(random);
            const Scattering scattering = model.surface->scatter(wave);
            if (model.power == Power::conserved) CHECK_NEAR(sent_fraction(scattering), 1, 1e-8);
            if (model.power == Power::absorbed || model.power == Power::bounded)
                BOOST_TEST(sent_fraction(scattering) < 1);
            for (const Harmonic& h : on_both_sides(scattering)) {
                CHECK_NEAR(h.power_fraction, squared_norm(h.field) * std::abs(h.direction.z) / std::cos(wave.incidence),
                           1e-9);
                CHECK_NEAR(std::abs(dot(h.field, h.direction)), 0, 1e-9);
            }
        }
    });
}

// Physical optics radiates the orders' power, less what the rim diffracts past the horizon.
BOOST_AUTO_TEST_CASE(the_far_field_carries_the_reflected_power) {
    for_each_model([](const Model& model, Random& /*random*/) {
        const PlaneWave wave{radians(-3)};
        const Scattering scattering = model.surface->scatter(wave);
        const double radiated = radiated_share(scattering, wave);
        CHECK_NEAR(radiated, sent_fraction(scattering), scattering.losses ? 0.005 : 0.03);
    });
}

// Lorentz reciprocity between each order and the wave that retraces it: w_n e' . B e = w_0 e . B' e'.
BOOST_AUTO_TEST_CASE(orders_are_reciprocal) {
    for_each_model([](const Model& model, Random& random) {
        for (int trial = 0; trial < 3; ++trial) {
            const PlaneWave wave = random_wave(random);
            const Scattering forward = model.surface->scatter(wave);
            if (forward.harmonics.empty()) return;
            const Harmonic out = strongest(forward);
            const PlaneWave retraced{std::acos(out.direction.z), std::atan2(-out.direction.x, -out.direction.y),
                                     random_wave(random).polarization};
            const Scattering backward = model.surface->scatter(retraced);
            const Harmonic back = std::ranges::min(
                on_both_sides(backward), {}, [&](const Harmonic& h) { return length(h.direction + wave.direction()); });
            const Complex there = std::abs(out.direction.z) * dot(retraced.electric_field(), out.field);
            const Complex home = std::abs(back.direction.z) * dot(wave.electric_field(), back.field);
            // The two solves drop different orders, so they agree only as far as the truncation has settled.
            CHECK_NEAR(std::abs(there - home), 0, 1e-9 + 10 * (forward.truncation_error + backward.truncation_error));
        }
    });
}

BOOST_AUTO_TEST_CASE(the_near_field_tends_to_the_far_field) {
    for_each_model([](const Model& model, Random& random) {
        constexpr double distance = 1e5;
        const PlaneWave wave = random_wave(random, 0.8);
        const Scattering scattering = model.surface->scatter(wave);
        const auto lit =
            model.surface->illuminate({-distance * wave.direction(), to_complex(wave.electric_field()), {}, true});
        const Vec3 beam = strongest(scattering).direction;
        for (const Vec3& direction : {beam, unit(beam + Vec3{0.02, 0.03, 0}), random.direction(1.2)}) {
            const Vec3 point = distance * direction;
            const CVec3 field = square(distance) * lag(-2 * k * distance) * lit->field({&point, 1})[0];
            CHECK_NEAR(std::sqrt(squared_norm(field - scattering.far_field(direction)) /
                                 squared_norm(scattering.far_field(beam))),
                       0, 5e-3);
        }
        CHECK_NEAR(lit->reflected_fraction(), scattering.reflected_fraction, 2e-3);
        CHECK_NEAR(lit->transmitted_fraction(), scattering.transmitted_fraction, 2e-3);
    });
}

// Physical optics is reciprocal in a beam but not in side lobes. The other orders' lobes reach into the beam with
// up to 2 / (k size order_step) of its field, which is 3.6 %, or 0.3 dB.
BOOST_AUTO_TEST_CASE(a_link_in_the_beam_is_reciprocal) {
    for_each_model([](const Model& model, Random& random) {
        const PlaneWave wave = model.surface->summary().design;
        const Harmonic beam = strongest(model.surface->scatter(wave));
        const Wave one{-random.between(5, 9) * wave.direction(), to_complex(wave.electric_field())};
        const Wave other{random.between(5, 9) * beam.direction, to_complex(wave.electric_field())};
        CHECK_NEAR(db(std::norm(received(*model.surface, one, other) / received(*model.surface, other, one))), 0, 0.3);
    });
}

// From the design's source to anywhere, and from near the tile into its beam. A lens is reciprocal only for its own
// source, and a table has no near field.
BOOST_AUTO_TEST_CASE(a_link_is_the_same_backwards_from_near_and_in_side_lobes) {
    for_each_model([](const Model& model, Random& random) {
        if (model.name == "table") return;
        const PlaneWave wave = model.surface->summary().design;
        const bool is_a_lens = model.name.find("lens") != std::string::npos;
        const Vec3 beam = strongest(model.surface->scatter(wave)).direction;
        const Vec3 source = is_a_lens ? Vec3{0, -1, 6} : -7.0 * wave.direction();
        std::vector<std::pair<Vec3, Vec3>> links{{source, 0.4 * beam}, {source, 3.0 * random.direction(1.2)}};
        if (!is_a_lens) links.emplace_back(-0.3 * wave.direction(), 8.0 * beam);
        for (const auto& [a, b] : links) {
            const Wave one{a, to_complex(wave.electric_field())};
            const Wave other{b, CVec3{1, {0, 0.3}, 0}};
            CHECK_NEAR(std::abs(received(*model.surface, one, other) / received(*model.surface, other, one) - 1.0), 0,
                       0.056);  // 0.5 dB
        }
    });
}

BOOST_AUTO_TEST_CASE(batches_do_not_matter_and_an_opaque_back_is_dark) {
    for_each_model([](const Model& model, Random& random) {
        const Wave source{2.0 * random.direction(1), CVec3{1, 0, 0}};
        std::vector<Wave> observers;
        for (const double distance : {0.3, 40.0, 2.0, -3.0})
            observers.push_back({distance * random.direction(1), CVec3{1, 0, 0}});
        std::vector<Complex> together(observers.size());
        model.surface->illuminate(source)->receive(observers, together);
        for (std::size_t i = 0; i < observers.size(); ++i)
            BOOST_TEST(received(*model.surface, source, observers[i]) == together[i]);
        BOOST_TEST((together.back() != Complex{}) == model.surface->summary().transmits);
        if (model.surface->summary().transmits) return;
        BOOST_CHECK_THROW(model.surface->illuminate({{0, 0, -1}, CVec3{1, 0, 0}}), std::invalid_argument);
    });
}

BOOST_AUTO_TEST_SUITE_END()
