// Shadows are fields: those of tiles, of edges, and of walls that let waves through.
#include <algorithm>

#include "scene/fields/medium.hpp"
#include "scene/fields/tile_shadow.hpp"
#include "scene/paths/leg_solver.hpp"
#include "scene/results/decibels.hpp"
#include "scene/results/power_map.hpp"
#include "tests/scene/scenes.hpp"

using namespace risray;
using namespace risray::testing;

namespace {

// Kirchhoff's integral over a rectangle in the plane z = 0, over the free field.
Complex kirchhoff(Vec2 size, const Vec3& source, const Vec3& target, double k) {
    constexpr int steps = 300;
    const double straight = length(target - source);
    Complex sum;
    for (int i = 0; i < steps; ++i) {
        for (int j = 0; j < steps; ++j) {
            const Vec3 point{((i + 0.5) / steps - 0.5) * size.x, ((j + 0.5) / steps - 0.5) * size.y, 0};
            const double near = length(point - source);
            const double far = length(point - target);
            sum += (std::abs(source.z) / near + std::abs(target.z) / far) / (near * far) *
                   lag(k * (near + far - straight));
        }
    }
    return imaginary_unit * k / (4 * pi) * straight * size.x * size.y / square(steps) * sum;
}

std::string plate(double size, const Vec3& position = {}, int facing = 1) {
    return fmt::format("ris: [{{position: {}, normal: [{}, 0, 0], size: {}, profile: metal}}]\n", yaml(position),
                       facing, size);
}

std::string wall(const std::string& material, double top = 500) {
    return fmt::format("geometry: [{{wall: [[0, -500], [0, 500]], base: -500, height: {}, material: {}}}]\n", 500 + top,
                       material);
}

// It reflects next to nothing, so that its edge is Fresnel's knife edge.
const std::string black = "materials: {black: {permittivity: 1.02, conductivity: 0.001}}\n";

// ITU-R P.526's fit to the knife edge's loss, which holds to about 0.1 dB.
double knife_edge_db(double height, double near, double far, double frequency) {
    const double nu = height * std::sqrt(2 * frequency / speed_of_light * (1 / near + 1 / far));
    return -6.9 - 20 * std::log10(std::hypot(nu - 0.1, 1) + nu - 0.1);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(shadows_suite)

BOOST_AUTO_TEST_CASE(a_tile_takes_what_kirchhoffs_integral_gives_its_area) {
    Random random(71);
    for (int trial = 0; trial < 40; ++trial) {
        const Vec2 size{random.between(0.05, 0.8), random.between(0.05, 0.8)};
        const Vec3 through{random.between(-size.x, size.x), random.between(-size.y, size.y), 0};
        const Vec3 direction = random.direction(radians(70));
        const Vec3 source = through + random.between(3, 40) * direction;
        const Vec3 target = through - random.between(3, 40) * direction;
        const double k = random.between(70, 600);
        CHECK_NEAR(std::abs(aperture_share(size, source, target, k) - kirchhoff(size, source, target, k)), 0, 0.02);
    }
}

BOOST_AUTO_TEST_CASE(a_tile_in_the_line_of_sight_takes_only_its_own_field) {
    const double k = 2 * pi * 28e9 / speed_of_light;
    for (const double size : {0.02, 0.8}) {
        for (const int facing : {1, -1}) {
            const Link link =
                link_of("frequency: 28 GHz\n" + plate(size, {}, facing) + pair_of({20, 0, 0}, {-30, 0, 0}));
            const double expected =
                friis_db(50, 28e9) + db(std::norm(1.0 - kirchhoff({size, size}, {0, 0, 20}, {0, 0, -30}, k)));
            CHECK_NEAR(link.coherent_dbm, expected, 0.05);
            CHECK_NEAR(link.incoherent_dbm, expected, 0.05);
        }
    }
}

BOOST_AUTO_TEST_CASE(tiles_side_by_side_cast_the_shadow_of_one) {
    const std::string link = "frequency: 28 GHz\n" + pair_of({20, 1, 0.1}, {-30, -1.4, 0});
    const auto half = [](double y) {
        return fmt::format("{{position: [0, {}, 0], normal: [1, 0, 0], size: [0.4, 0.8], profile: metal}}", y);
    };
    CHECK_NEAR(link_of(link + "ris: [" + half(-0.2) + ", " + half(0.2) + "]").coherent_dbm,
               link_of(link + plate(0.8)).coherent_dbm, 0.01);
}

BOOST_AUTO_TEST_CASE(a_small_tile_does_not_cut_another_tiles_leg) {
    const std::string scene =
        "frequency: 3.5 GHz\n" + pair_of({100, 0, 0}, {30, 30, 0}) +
        "ris:\n  - {position: [0, 0, 0], normal: [1, 0, 0], size: 0.1, profile: {type: optimal, from: tx, to: rx}}\n";
    CHECK_NEAR(link_of(scene + "  - {position: [50, 0, 0], normal: [1, 0, 0], size: 0.1, profile: metal}").ris_dbm,
               link_of(scene).ris_dbm, 0.01);
}

BOOST_AUTO_TEST_CASE(a_metal_tile_on_a_metal_wall_changes_nothing) {
    Random random(72);
    for (int trial = 0; trial < 30; ++trial) {
        const double size = random.between(0.1, 1);
        const Vec3 spot{0, random.between(-size, size), random.between(-size, size)};
        const Vec3 way = unit({1, random.between(0.3, 1.5), random.between(-0.5, 0.5)});
        const std::string scene =
            fmt::format("frequency: {} GHz\n", trial % 2 == 0 ? 3.5 : 28) + wall("metal") + rays(1) +
            pair_of(spot + random.between(5, 20) * way, spot + random.between(5, 20) * Vec3{way.x, -way.y, -way.z});
        const Link bare = link_of(scene);
        const Link tiled = link_of(scene + plate(size));
        CHECK_NEAR(tiled.incoherent_dbm, bare.incoherent_dbm, 0.15);
        CHECK_NEAR(from_db(tiled.coherent_dbm / 2 - bare.incoherent_dbm / 2),
                   from_db(bare.coherent_dbm / 2 - bare.incoherent_dbm / 2), 0.03);
    }
}

BOOST_AUTO_TEST_CASE(a_tile_behind_an_opaque_wall_changes_nothing) {
    const std::string scene = "frequency: 28 GHz\n" + wall("concrete") + pair_of({3, 3, 0}, {3, -3, 0}) + rays(1);
    for (const double depth : {0.0, -0.002, -0.1})
        BOOST_TEST(link_of(scene + plate(0.3, {depth, 0, 0}, -1)).coherent_dbm == link_of(scene).coherent_dbm);
}

BOOST_AUTO_TEST_CASE(the_sum_of_powers_has_no_step_at_any_boundary) {
    for (const char* material : {"metal", "glass, thickness: 6 mm"}) {
        // The receiver crosses the shadow boundary behind the screen, or the reflection's in front of it.
        for (const double x : {30.0, -30.0}) {
            Scene scene = parse_scene("frequency: 3.5 GHz\n" + wall(material, 0) + pair_of({-50, 0, 0}, {}));
            scene.receivers.clear();
            for (int step = -400; step <= 400; ++step)
                scene.receivers.push_back({.position = {x, 0, 0.02 * step + 0.01}});
            const std::vector<Link> links = compute_links(scene).links;
            for (std::size_t i = 1; i < links.size(); ++i)
                CHECK_NEAR(links[i].incoherent_dbm, links[i - 1].incoherent_dbm, 0.2);
            if (x > 0) CHECK_NEAR(links[400].incoherent_dbm, links[400].coherent_dbm, 0.15);
        }
    }
}

BOOST_AUTO_TEST_CASE(a_wall_of_vacuum_changes_nothing) {
    for (const double z : {0.02, -0.02, -3.0}) {
        const Link link = link_of("frequency: 3.5 GHz\n" + wall("vacuum, thickness: 42.8 mm", 0) +
                                  pair_of({-50, -20, 0}, {50, 20, z}));
        const double distance = length(Vec3{100, 40, z});
        CHECK_NEAR(link.coherent_dbm, friis_db(distance, 3.5e9), 1e-4);
        CHECK_NEAR(std::remainder(link.paths[0].phase_deg + 360 * distance * 3.5e9 / speed_of_light, 360), 0, 0.01);
    }
}

// Image theory: a plate that is much wider than the beam is a mirror, at either end of the link.
BOOST_AUTO_TEST_CASE(a_narrow_beam_on_a_large_tile_sees_a_mirror) {
    for (const auto& [width, gain] : {std::pair{10, 24}, {4, 32}}) {
        Scene scene =
            parse_scene(fmt::format("frequency: 60 GHz\n{}receivers: [{{position: [4, 0, 0.01]}}]\ntransmitters: "
                                    "[{{position: [1.5, 0, 0], power: 0, "
                                    "antenna: {{type: horn, beamwidth: {}, gain: {}, look_at: [0, 0, 0]}}}}]",
                                    plate(3), width, gain));
        const double forward = link_of(scene).ris_dbm;
        // A Gaussian taper of width sigma on a wave of curvature 1 / L leaves 1 / |1 + j L / (k sigma^2)| of the field.
        const double sigma = 1.5 * radians(width) / std::sqrt(1.2 * std::numbers::ln10);
        const double spreading = 1.5 * 4 / 5.5 / (2 * pi * 60e9 / speed_of_light * square(sigma));
        CHECK_NEAR(forward, gain + friis_db(5.5, 60e9) - db(1 + square(spreading)), 0.1);
        std::swap(scene.transmitters, scene.receivers);
        scene.transmitters[0].power_dbm = 0;
        CHECK_NEAR(link_of(scene).ris_dbm, forward, 0.1);
    }
}

BOOST_AUTO_TEST_CASE(an_edge_combines_with_a_wall_on_either_side) {
    const std::string start = "frequency: 3.5 GHz\n" + black + pair_of({-50, 0, 0}, {50, 0, 0});
    for (const int x : {-45, 45}) {
        const std::string partition = fmt::format(
            "  - {{wall: [[{0}, -500], [{0}, 500]], base: -500, height: 1000, material: plywood, thickness: 25 mm}}\n",
            x);
        const double through = link_of(start + "geometry:\n" + partition).incoherent_dbm;
        const Link link =
            link_of(start + "geometry:\n  - {wall: [[0, -500], [0, 500]], base: -500, height: 503, material: black}\n" +
                    partition);
        CHECK_NEAR(link.incoherent_dbm, through + knife_edge_db(3, 50, 50, 3.5e9), 0.3);
        BOOST_TEST(link.paths[0].interactions.size() == 2U);
    }
}

// A small tile far from the edge is lit, or seen, as a point would be: across the shadow boundary and into the shadow.
BOOST_AUTO_TEST_CASE(an_edge_diffracts_before_and_after_a_tile) {
    const Vec3 far{60, 0, 0};
    const Vec3 aside{14, -14, 0};
    for (const auto& [from, to] : {std::pair{far, aside}, {aside, far}}) {
        const std::string scene =
            "frequency: 28 GHz\n" + black + pair_of(from, to) +
            "ris: [{position: [0, 0, 0], normal: [1, 0, 0], size: 0.05, profile: {type: optimal, from: tx, to: rx}}]\n";
        const Link open = link_of(scene);
        for (const double height : {-0.05, 0.0, 0.005, 0.05, 1.0}) {
            const Link link = link_of(
                scene +
                fmt::format("geometry: [{{wall: [[30, {}], [30, 500]], base: -500, height: 1000, material: black}}]",
                            -height));
            // From the edge, the wave comes a little off the tile's beam.
            const double off_the_beam = db(square(sinc(pi * 0.05 * height / 30 * 28e9 / speed_of_light)));
            CHECK_NEAR(link.ris_dbm, open.ris_dbm + knife_edge_db(height, 30, 30, 28e9) + off_the_beam, 0.3);
        }
    }
}

// Fermat's principle: moving either bend along its edge makes the way longer.
BOOST_AUTO_TEST_CASE(a_leg_may_have_several_edges_and_mirrors) {
    const Site site(parse_scene(R"(frequency: 3.5 GHz
geometry:
  - {polygon: [[10, -20, 0], [10, 20, 0], [10, 0, 30]], material: metal}
  - {polygon: [[25, -30, 0], [25, 30, 0], [25, 30, 9], [25, -30, 12]], material: metal}
  - {polygon: [[-50, -50, 0], [90, -50, 0], [90, 50, 0], [-50, 50, 0]], material: metal})"));
    const auto wedge_near = [&](const Vec3& point) {
        const auto distance = [&](const Wedge& wedge) { return length(wedge.at(wedge.length / 2) - point); };
        return Step::diffraction(std::ranges::min_element(site.wedges, {}, distance) - site.wedges.begin());
    };
    const Turns turns{wedge_near({10, 10, 15}), Step::reflection(0), wedge_near({25, 0, 10.5})};
    const Vec3 source{0, 3, 20};
    const Vec3 target{40, 9, 8};
    Leg leg;
    BOOST_REQUIRE(LegSolver(site, source, turns, 0).solve(target, leg));
    const auto length_by = [&](double first, double second) {
        const Vec3 a = leg.interactions[0].point + first * site.wedges[turns[0].place].frame.z;
        const Vec3 b = leg.interactions[2].point + second * site.wedges[turns[2].place].frame.z;
        return length(a - source) + length(Vec3{b.x, b.y, -b.z} - a) + length(target - b);
    };
    CHECK_NEAR(leg.length, length_by(0, 0), 1e-9);
    for (const double step : {-1e-3, 1e-3}) BOOST_TEST(std::min(length_by(step, 0), length_by(0, step)) > leg.length);
    CHECK_NEAR(length(leg.reversed().end() - source), 0, 1e-9);
}

// Footprints that nearly follow the axes give slivers, which must not open the edge of a roof.
BOOST_AUTO_TEST_CASE(no_closed_body_lets_anything_in) {
    Random random(73);
    for (int trial = 0; trial < 24; ++trial) {
        const double skew = trial < 12 ? std::pow(10, random.between(-4, -2)) : random.between(0, 3);
        const auto near = [&](double x, double y) {
            return Vec2{x + skew * random.between(-1, 1), y + skew * random.between(-1, 1)};
        };
        std::string outline;
        std::string floor;
        for (const Vec2 corner : {near(0, 0), near(30, 0), near(30, 12), near(14, 12), near(14, 25), near(0, 25)}) {
            outline += fmt::format("[{}, {}], ", corner.x, corner.y);
            floor += fmt::format("[{}, {}, 0], ", corner.x, corner.y);
        }
        Scene scene = parse_scene(fmt::format(
            "frequency: 3.5 GHz\npropagation: {{scattering: 0.3, tolerance: 5}}\ngeometry:\n"
            "  - {{building: [{}], height: 18, material: concrete, mask_inside: false}}\n"
            "  - {{polygon: [{}], material: concrete}}\n"
            "  - {{polygon: [[-60, -60, 0], [90, -60, 0], [90, 90, 0], [-60, 90, 0]], material: concrete}}\n"
            "transmitters: [{{position: {}}}]\n",
            outline, floor, yaml(Vec3{15, 12, 1} + 45.0 * random.direction(radians(88)))));
        if (trial < 12)
            BOOST_TEST(std::ranges::count_if(Site(scene).wedges, [](const Wedge& w) {
                           return w.start.z > 1 && w.length > 0.1 && w.is_free_edge();
                       }) == 0);
        for (int i = 0; i < 40; ++i)
            scene.receivers.push_back(
                {.position = {random.between(3.1, 10.9), random.between(3.1, 21.9), random.between(0.01, 17.99)}});
        if (trial % 2 == 1)
            scene = moved(scene, random.direction(), random.between(0, 2 * pi), 4e5 * random.direction());
        for (const Link& link : compute_links(scene).links) BOOST_TEST(link.incoherent_dbm == no_path);
    }
}

BOOST_AUTO_TEST_SUITE_END()
