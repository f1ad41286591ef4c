// Geometry is judged against the wavelength: what is finer changes nothing, and round bodies are round.
#include <boost/math/special_functions/hankel.hpp>

#include "scene/fields/creeping_wave.hpp"
#include "scene/paths/site.hpp"
#include "tests/scene/scenes.hpp"

using namespace risray;
using namespace risray::testing;

namespace {

constexpr double frequency = 3.5e9;
constexpr double wavelength = speed_of_light / frequency;

// A room with a block in it, turned off the axes. Its walls are cut from one piece each.
Scene turned_room(Random& random) {
    const Scene scene = parse_scene(R"(frequency: 3.5 GHz
geometry:
  - {building: [[0, 0], [8, 0], [8, 6], [0, 6]], height: 3, material: concrete}
  - {polygon: [[0, 0, 0], [8, 0, 0], [8, 6, 0], [0, 6, 0]], material: concrete}
  - {wall: [[4, 0], [4, 3.5]], height: 3, material: metal}
transmitters: [{position: [1.3, 1.1, 2.1], power: 0}]
receivers: [{position: [2.9, 4.4, 1.2]}, {position: [6.1, 4.9, 1.4]}, {position: [6.6, 1.7, 1.1]}]
propagation: {reflections: 2, reflected_diffraction: false})");
    return moved(scene, {0, 0, 1}, random.between(0, 2 * pi), {});
}

// Each triangle into four, whose corners then go where `change` says.
Scene remeshed(Scene scene, int refinements, const std::function<Vec3(const Vec3&)>& change) {
    for (Object& object : scene.objects) {
        for (int round = 0; round < refinements; ++round) {
            for (const auto& [a, b, c] : std::exchange(object.triangles, {})) {
                const Triangle middles{(a + b) / 2, (b + c) / 2, (c + a) / 2};
                object.triangles.insert(
                    object.triangles.end(),
                    {{a, middles[0], middles[2]}, {middles[0], b, middles[1]}, {middles[2], middles[1], c}, middles});
            }
        }
        for (Triangle& triangle : object.triangles) std::ranges::transform(triangle, triangle.begin(), change);
    }
    return scene;
}

void check_same_levels(const Scene& scene, const Scene& twin, double tolerance_db) {
    const std::vector<Link> expected = compute_links(twin).links;
    for (std::size_t i = 0; const Link& link : compute_links(scene).links)
        CHECK_NEAR(link.incoherent_dbm, expected[i++].incoherent_dbm, tolerance_db);
}

int leaks_from(const Scene& scene, const Vec3& inside) {
    const Site site(scene);
    Random random(8);
    int count = 0;
    for (int i = 0; i < 100'000; ++i) count += site.rays.first_hit(inside, random.direction()).pane == no_index ? 1 : 0;
    return count;
}

std::string column(double radius, int facets, const std::string& rest) {
    std::string corners;
    for (int i = 0; i < facets; ++i) {
        const Complex corner =
            radius * (1 + square(pi / facets) / 3) * lag(0.1 + 2 * pi * i / facets);  // the same area
        corners += fmt::format("[{:.6f}, {:.6f}], ", corner.real(), corner.imag());
    }
    return fmt::format("frequency: 3.5 GHz\ngeometry: [{{building: [{}], base: -30, height: 60, material: metal}}]\n{}",
                       corners, rest);
}

// The eigenfunction series for a line source at (-distance, 0) beside a metal cylinder, over its free field.
double cylinder_series_db(double radius, double distance, Vec2 point, bool is_hard) {
    const double k = 2 * pi / wavelength;
    const auto hankel = [](int n, double x) { return Complex(boost::math::cyl_hankel_2(n, x)); };
    const Complex direct = hankel(0, k * length(point + Vec2{distance, 0}));
    Complex field = direct;
    for (int n = 0; n < k * radius + 30; ++n) {
        const Complex outgoing =
            is_hard ? hankel(n - 1, k * radius) - hankel(n + 1, k * radius) : hankel(n, k * radius);
        field -= (n == 0 ? 1.0 : 2.0) * outgoing.real() / outgoing * hankel(n, k * distance) *
                 hankel(n, k * length(point)) * std::cos(n * (std::atan2(point.y, point.x) - pi));
    }
    return db(std::norm(field / direct));
}

}  // namespace

BOOST_AUTO_TEST_SUITE(geometry_suite)

BOOST_AUTO_TEST_CASE(refining_rounding_and_jittering_a_mesh_change_nothing) {
    Random random(91);
    const auto rounded = [](const Vec3& v) {
        return Vec3{std::round(1e3 * v.x), std::round(1e3 * v.y), std::round(1e3 * v.z)} / 1e3;
    };
    const auto jittered = [](const Vec3& v) {
        return v +
               wavelength / 150 *
                   Vec3{std::sin(97 * v.y + 61 * v.z), std::sin(89 * v.z + 71 * v.x), std::sin(83 * v.x + 67 * v.y)};
    };
    for (int trial = 0; trial < 3; ++trial) {
        const Scene plain = turned_room(random);
        check_same_levels(remeshed(plain, 1 + trial, std::identity()), plain, 1e-3);
        for (const Scene& flawed : {remeshed(plain, 1 + trial, rounded), remeshed(plain, 1 + trial, jittered)}) {
            check_same_levels(flawed, plain, 0.1);
            BOOST_TEST(Site(flawed).world.facets().size() == 7U);
            BOOST_TEST(leaks_from(flawed, plain.transmitters[0].position) == 0);
        }
    }
}

BOOST_AUTO_TEST_CASE(cracks_and_steps_let_nothing_through) {
    Random random(92);
    for (int trial = 0; trial < 8; ++trial) {
        const auto flaw = [&] { return random.between(0.1, 0.9) * wavelength / 24; };
        // A crack with a step, a corner that falls short, a wall above its floor, and a partition short of its wall.
        const Scene scene = moved(parse_scene(fmt::format(R"(frequency: 3.5 GHz
geometry:
  - {{wall: [[0, 0], [2, 0]], height: 3, material: metal}}
  - {{wall: [[{0}, {1}], [{2}, {1}]], height: 3, material: metal}}
  - {{wall: [[5, {3}], [5, {4}]], base: {5}, height: {6}, material: metal}}
  - {{wall: [[7, 4], [0, 4], [0, 0]], height: 3, material: metal}}
  - {{polygon: [[-1, -1, 0], [8, -1, 0], [8, 5, 0], [-1, 5, 0]], material: metal}}
  - {{polygon: [[-1, -1, 3], [8, -1, 3], [8, 5, 3], [-1, 5, 3]], material: metal}}
transmitters: [{{position: [2, 2, 1.5]}}]
receivers: [{{position: [2, -0.5, 1.5]}}, {{position: [5.5, -0.5, 1]}}, {{position: [6, 3.9, 0.01]}}]
propagation: {{tolerance: 3}})",
                                                          2 + flaw(), flaw(), 5 - flaw(), wavelength / 24, 4 - flaw(),
                                                          wavelength / 30, 3 - wavelength / 30)),
                                  random.direction(), random.between(0, 2 * pi), {});
        BOOST_TEST(leaks_from(scene, scene.transmitters[0].position) == 0);
        if (trial > 0) continue;
        for (const Link& link : compute_links(scene).links) BOOST_TEST(link.incoherent_dbm == no_path);
    }
}

BOOST_AUTO_TEST_CASE(two_panes_that_are_close_stay_two) {
    const Link link = link_of("frequency: 1 GHz\n" + pair_of({-2, 0, 1}, {2, 0, 1}) + rays(0, 4) + R"(geometry:
  - {wall: [[0, -3], [0, -1]], height: 2, material: brick, thickness: 0.2}
  - {wall: [[0, -1], [0, 1]], height: 2, material: glass, thickness: 4 mm}
  - {wall: [[0.008, -1], [0.008, 1]], height: 2, material: glass, thickness: 4 mm})");
    BOOST_TEST(link.paths.at(0).interactions.size() == 2U);
}

BOOST_AUTO_TEST_CASE(a_tile_stays_on_a_wall_that_healing_moves) {
    const auto ris_dbm = [](double bend) {
        return link_of(fmt::format("frequency: 700 MHz\ngeometry: [{{wall: [[{0}, -9], [0, 0], [{0}, 9]], height: 9, "
                                   "material: metal}}]\n"
                                   "ris: [{{position: [{1}, 8, 4], normal: [1, 0, 0], size: 1, profile: metal}}]\n",
                                   -bend, -bend * 8 / 9) +
                       pair_of({9, 5, 4}, {9, 11, 4}) + rays(1))
            .ris_dbm;
    };
    CHECK_NEAR(ris_dbm(0.02), ris_dbm(0), 0.05);
}

// Physical optics: the Fresnel integral across a wall that is folded at the point of reflection. For a bend of b, the
// two halves give an echo of 2 exp(j x^2) K(x) times the flat wall's, where K is the knife edge's field.
BOOST_AUTO_TEST_CASE(an_echo_changes_smoothly_as_its_wall_bends_either_way) {
    constexpr double distance = 5;
    const auto echo_db = [&](double bend) {
        const Link link = link_of(fmt::format(
            "frequency: 3.5 GHz\ngeometry: [{{wall: [[{0}, -20], [5, 0], [{0}, 20]], base: -20, height: 40, material: "
            "metal}}]\n"
            "transmitters: [{{position: [0, -0.2, 0], antenna: {{type: horn, gain: 15, look_at: [5, 0, 0]}}}}]\n"
            "receivers: [{{position: [0, 0.2, 0], antenna: {{type: horn, gain: 15, look_at: [5, 0, 0]}}}}]\n",
            distance + 20 * std::tan(bend)));
        CHECK_NEAR(link.incoherent_dbm, link.coherent_dbm, 0.3);
        return link.incoherent_dbm;
    };
    const double flat = echo_db(0);
    for (const double bend : {1e-4, -1e-4, 1e-3, -1e-3, 0.01, -0.01, 0.03, -0.03}) {
        const double x = bend * std::sqrt(2 * pi / wavelength * distance);
        CHECK_NEAR(echo_db(bend) - flat, db(std::norm(2.0 * (x > 0 ? knife_edge(x) : 1.0 - knife_edge(-x)))), 0.3);
    }
}

// Logan's values (1959).
BOOST_AUTO_TEST_CASE(the_pekeris_functions_at_the_shadow_boundary) {
    CHECK_NEAR(std::abs(pekeris_function(0, -1) - 0.354064 * lag(-pi / 6)), 0, 1e-4);
    CHECK_NEAR(std::abs(pekeris_function(0, 1) + 0.307177 * lag(-pi / 6)), 0, 1e-4);
}

BOOST_AUTO_TEST_CASE(a_column_of_many_facets_is_a_cylinder) {
    struct Spot {
        Vec2 place;
        double tolerance_db;
    };
    // In the shadow, and then in the light.
    const std::array<Spot, 7> spots{
        {{{5, 0}, 0.5}, {{5, 0.7}, 0.5}, {{1.5, 0}, 1}, {{1.5, 0.4}, 0.5}, {{5, 1.1}, 3}, {{5, 2}, 1}, {{-3, 1}, 1}}};
    for (const std::string polarization : {"vertical", "horizontal"}) {
        for (const int facets : {32, 128, 500}) {
            Scene scene =
                parse_scene(column(0.5, facets, pair_of({-5, 0, 0}, {}, polarization) + "propagation: {floor: 0}"));
            scene.receivers.resize(spots.size(), scene.receivers[0]);
            for (std::size_t i = 0; i < spots.size(); ++i)
                scene.receivers[i].position = {spots[i].place.x, spots[i].place.y, 0};
            for (std::size_t i = 0; const Link& link : compute_links(scene).links) {
                const auto [place, tolerance_db] = spots[i++];
                const double free = friis_db(length(place + Vec2{5, 0}), frequency);
                CHECK_NEAR(link.coherent_dbm - free, cylinder_series_db(0.5, 5, place, polarization == "horizontal"),
                           tolerance_db);
            }
        }
    }
}

BOOST_AUTO_TEST_CASE(a_creeping_wave_is_reciprocal_and_does_not_get_in) {
    const Vec3 one{-4, 0.3, 1};
    const Vec3 other{2.5, 0.1, -1};
    CHECK_NEAR(link_of(column(0.5, 64, pair_of(one, other))).coherent_dbm,
               link_of(column(0.5, 64, pair_of(other, one))).coherent_dbm, 0.3);
    // Only the open foot of the column lets a wave in.
    for (const Path& path : link_of(column(0.5, 64, pair_of(one, {0.2, 0.4, 0}))).paths)
        BOOST_TEST(path.delay_ns > 100);
}

BOOST_AUTO_TEST_SUITE_END()
