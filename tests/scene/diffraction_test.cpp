#include <algorithm>
#include <set>

#include "scene/fields/antenna_field.hpp"
#include "scene/fields/medium.hpp"
#include "scene/paths/leg_solver.hpp"
#include "scene/paths/path_finder.hpp"
#include "tests/scene/scenes.hpp"

using namespace risray;
using namespace risray::testing;

namespace {

// The integral from x to infinity of exp(-j t^2), by Simpson's rule from its known value at zero.
Complex fresnel_tail(double x) {
    const int steps = 2 * static_cast<int>(100 + 100 * x * x);
    Complex sum;
    for (int i = 0; i <= steps; ++i)
        sum += (i == 0 || i == steps ? 1.0 : 2.0 + 2 * (i % 2)) * lag(square(x * i / steps));
    return std::sqrt(pi) / 2 * lag(pi / 4) - sum * x / (3.0 * steps);
}

Vec3 around_z(double distance, double angle, double height = 0) {
    return {distance * std::cos(angle), distance * std::sin(angle), height};
}

// Faces along +x and at `opening` from it, meeting on the z axis. They are so large that no other edge matters.
std::string wedge_scene(double opening, const std::string& material) {
    const Vec3 end = around_z(1e5, opening);
    return fmt::format(
        "frequency: 3.5 GHz\nmaterials: {{ideal: {{permittivity: 1, conductivity: 1e12}}}}\n"
        "geometry: [{{wall: [[1e5, 0], [0, 0]{}], base: -1e5, height: 2e5, material: {}}}]\n",
        opening < 2 * pi ? fmt::format(", [{}, {}]", end.x, end.y) : "", material);
}

Complex amplitude(const Link& link) {
    Complex sum;
    for (const Path& path : link.paths) {
        if (path.delay_ns < 1e5) sum += std::pow(10, path.power_dbm / 20) * lag(-radians(path.phase_deg));
    }
    return sum;
}

std::size_t wedge_count(const std::string& geometry) {
    return Site(parse_scene("frequency: 3.5 GHz\ngeometry:\n" + geometry)).wedges.size();
}

std::string block(double x, double y, double side, double height) {
    return fmt::format(
        "  - {{building: [[{0}, {1}], [{2}, {1}], [{2}, {3}], [{0}, {3}]], height: {4}, material: brick}}\n", x, y,
        x + side, y + side, height);
}

const std::string ground =
    "  - {polygon: [[-99, -99, 0], [99, -99, 0], [99, 99, 0], [-99, 99, 0]], material: concrete}\n";

std::string town(Random& random) {
    std::string text = "frequency: 3.5 GHz\ngeometry:\n" + ground;
    for (int i = -1; i < 2; ++i) {
        for (int j = -1; j < 2; ++j) {
            const Vec2 corner{30 * i + random.between(5, 8), 30 * j + random.between(5, 8)};
            text += block(corner.x, corner.y, 17, random.between(8, 20));
        }
    }
    return text;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(diffraction_suite)

BOOST_AUTO_TEST_CASE(the_transition_function_is_its_integral) {
    for (const double x : {0.0, 1e-3, 0.3, 1.0, 2.71, 7.99, 8.01, 15.0}) {
        CHECK_NEAR(std::abs(transition_function(x) - 2.0 * imaginary_unit * x * lag(-x * x) * fresnel_tail(x)), 0,
                   1e-6);
    }
}

// Sommerfeld's exact half-plane solution, for a source so far away that its wave is plane.
BOOST_AUTO_TEST_CASE(a_conducting_half_plane_follows_sommerfeld) {
    const double k = 2 * pi * 3.5e9 / speed_of_light;
    const double source = radians(60);
    const auto wave = [&](double angle) {
        return lag(-k * std::cos(angle) - pi / 4) / std::sqrt(pi) *
               fresnel_tail(-std::sqrt(2 * k) * std::cos(angle / 2));
    };
    for (const auto& [polarization, sign] : {std::pair{"vertical", -1.0}, {"horizontal", 1.0}}) {
        for (const double target : {radians(241), radians(260), radians(300), radians(350)}) {
            const Link link = link_of(wedge_scene(2 * pi, "ideal") +
                                      pair_of(around_z(2e4, source), around_z(1, target), polarization));
            CHECK_NEAR(db(std::norm(amplitude(link))) - friis_db(2e4, 3.5e9),
                       db(std::norm(wave(target - source) + sign * wave(target + source))), 0.01);
        }
    }
}

// Macdonald's series of Bessel functions, which is exact for a plane wave on a conducting wedge.
BOOST_AUTO_TEST_CASE(a_metal_wedge_follows_the_exact_series) {
    const double k = 2 * pi * 3.5e9 / speed_of_light;
    for (const double n : {1.25, 1.5, 1.75}) {
        const double source = radians(35);
        const auto exact = [&](double target, double sign) {
            Complex sum;
            for (int m = 0; m < 220; ++m) {
                const double order = m / n;
                sum += (m == 0 ? 1 : 2) / n * std::cyl_bessel_j(order, k) * lag(-pi / 2 * order) *
                       (std::cos(order * (target - source)) + sign * std::cos(order * (target + source)));
            }
            return sum;
        };
        for (const auto& [polarization, sign] : {std::pair{"vertical", -1.0}, {"horizontal", 1.0}}) {
            // From the lit side, across the shadow boundary, to the dark face. All is 1 m from the edge.
            for (const double target : {radians(170), radians(212), radians(218), n * pi - 0.1}) {
                const Link link = link_of(wedge_scene(n * pi, "ideal") + "propagation: {reflections: 1}\n" +
                                          pair_of(around_z(2e4, source), around_z(1, target), polarization));
                CHECK_NEAR(db(std::norm(amplitude(link))) - friis_db(2e4, 3.5e9), db(std::norm(exact(target, sign))),
                           0.1);
            }
        }
    }
}

BOOST_AUTO_TEST_CASE(fields_are_continuous_across_every_boundary) {
    Random random(41);
    for (const double opening : {2 * pi, 1.5 * pi, 1.2 * pi}) {
        for (const char* material : {"concrete", "glass, thickness: 6 mm"}) {
            for (const double source : {0.1 * pi, opening - 0.15 * pi}) {
                const double height = random.between(-15, 15);
                const auto field_at = [&](double angle) {
                    Scene scene = parse_scene(wedge_scene(opening, material) +
                                              pair_of(around_z(20, source), around_z(9, angle, height)));
                    scene.propagation.limits.reflections = 1;
                    scene.transmitters[0].antenna.polarization = {0.6, 0.8};
                    scene.receivers[0].antenna.polarization = {0.8, {0, 0.6}};
                    return amplitude(link_of(scene)) / std::pow(10, friis_db(29, 3.5e9) / 20);
                };
                const bool first = source < pi;
                for (const double boundary :
                     {first ? source + pi : source - pi, first ? pi - source : 2 * opening - pi - source}) {
                    CHECK_NEAR(std::abs(field_at(boundary + 1e-6) - field_at(boundary - 1e-6)), 0, 3e-3);
                    CHECK_NEAR(std::abs(field_at(boundary) - field_at(boundary - 1e-6)), 0, 3e-3);
                }
            }
        }
    }
}

BOOST_AUTO_TEST_CASE(the_shadow_of_a_ground_reflection_is_continuous_too) {
    const std::string scene = "frequency: 3.5 GHz\ngeometry:\n" + ground + block(0, 0, 30, 40);
    const auto power_at = [&](double y) { return link_of(scene + pair_of({-10, 10, 6}, {10, y, 2})).coherent_dbm; };
    CHECK_NEAR(power_at(-10.00001), power_at(-9.99999), 0.05);
}

BOOST_AUTO_TEST_CASE(only_open_edges_are_wedges) {
    BOOST_TEST(wedge_count(ground) == 4U);
    BOOST_TEST(wedge_count(ground + block(0, 0, 10, 9)) == 4U + 8);
    BOOST_TEST(wedge_count(ground + block(0, 0, 10, 9) + block(0, 0, 10, 9)) == 4U + 8);
    BOOST_TEST(wedge_count(ground + block(0, 0, 10, 9) + block(10, 0, 10, 9)) == 4U + 4 + 6);
    BOOST_TEST(wedge_count(ground + "  - {polygon: [[0, 0, 0], [5, 0, 0], [0, 5, 0]], material: metal}\n") == 4U);

    const std::string scene =
        "frequency: 3.5 GHz\n" + pair_of({-9, 4, 3}, {30, 7, 2}) + "geometry:\n" + block(0, 0, 20, 9);
    BOOST_TEST(link_of(scene + block(5, 5, 4, 4)).paths.size() == link_of(scene).paths.size());  // buried
}

BOOST_AUTO_TEST_CASE(diffraction_is_reciprocal) {
    Random random(42);
    Scene scene = parse_scene(town(random) + pair_of({0, -20, 7}, {28, 1, 1.5}) + "propagation: {reflections: 3}");
    scene.receivers[0].antenna.polarization = {0.6, {0, 0.8}};
    scene.receivers[0].power_dbm = 0;
    // Which of the weaker ones are exact depends on the end that beams start from.
    const auto with_few_turns = [&] {
        std::vector<Path> paths = link_of(scene).paths;
        std::erase_if(paths, [](const Path& path) {
            return path.interactions.size() > 2 &&
                   std::ranges::count(path.interactions, "diffraction", &PathPoint::kind) > 0;
        });
        return paths;
    };
    const std::vector<Path> forward = with_few_turns();
    std::swap(scene.transmitters, scene.receivers);
    const std::vector<Path> backward = with_few_turns();
    BOOST_REQUIRE(forward.size() > 20U);
    for (std::size_t i = 0; i < 20; ++i) CHECK_NEAR(forward[i].power_dbm, backward.at(i).power_dbm, 1e-3);
}

// What they miss must be small beside any stated error.
BOOST_AUTO_TEST_CASE(the_fans_find_nearly_all_that_trying_every_wedge_finds) {
    Random random(43);
    const Site site(parse_scene(town(random) + "propagation: {reflections: 1, diffractions: 1}"));
    const Medium medium(site, 3.5e9);
    const auto power_of = [&](const Leg& leg) {
        CVec3 field;
        for (const LegTerm& term : medium.terms(leg)) field += term.jones(antenna_field({}, 0, leg.departure));
        return leg.share.power * squared_norm(field) / square(leg.length);
    };
    const Vec3 source{1, -2, 24};
    std::vector<Vec3> targets(300);
    for (Vec3& target : targets) target = {random.between(-60, 80), random.between(-60, 80), 1.5};
    std::vector<double> expected(targets.size());
    for (Index wedge = 0; wedge < site.wedges.size(); ++wedge) {
        const Step edge = Step::diffraction(wedge);
        std::vector<Turns> lists{{edge}};
        for (Index facet = 0; facet < site.world.facets().size(); ++facet)
            lists.insert(lists.end(), {{edge, Step::reflection(facet)}, {Step::reflection(facet), edge}});
        for (const Turns& turns : lists) {
            const LegSolver solver(site, source, turns, 0);
            Leg leg;
            for (std::size_t i = 0; i < targets.size(); ++i)
                expected[i] += solver.solve(nudged(targets[i]), leg) ? power_of(leg) : 0;
        }
    }
    std::vector<double> found(targets.size());
    const PathFinder finder(site, medium.wall_loss(), {source}, targets, no_progress);
    for (std::size_t batch = 0; batch < finder.receivers().batch_count(); ++batch)
        finder.for_each_direct_leg(0, {batch}, [&](Index slot, const Leg& leg) {
            found[finder.receivers().numbers(batch)[slot]] += leg.counts().diffractions > 0 ? power_of(leg) : 0;
        });
    std::vector<double> missed_db;
    for (std::size_t i = 0; i < targets.size(); ++i) {
        if (expected[i] > 0) missed_db.push_back(db(expected[i] / found[i]));
    }
    std::ranges::sort(missed_db);
    BOOST_TEST(missed_db.size() > 200U);
    BOOST_TEST(missed_db.front() > -1e-6);
    BOOST_TEST(missed_db[missed_db.size() * 99 / 100] < 0.05);
}

BOOST_AUTO_TEST_SUITE_END()
