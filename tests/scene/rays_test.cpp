#include <set>

#include "scene/fields/medium.hpp"
#include "scene/paths/leg_solver.hpp"
#include "scene/paths/path_finder.hpp"
#include "tests/scene/scenes.hpp"

using namespace risray;
using namespace risray::testing;

namespace {

const std::string box_room = R"(frequency: 28 GHz
geometry:
  - {building: [[0, 0], [8, 0], [8, 6], [0, 6]], height: 4, material: concrete}
  - {polygon: [[0, 0, 0], [8, 0, 0], [8, 6, 0], [0, 6, 0]], material: concrete}
)";

std::string clutter(Random& random, int walls) {
    std::string text = box_room;
    for (int i = 0; i < walls; ++i) {
        const Vec3 centre{random.between(1, 7), random.between(1, 5), random.between(0.5, 3.5)};
        text += fmt::format("  - {{polygon: [{}, {}, {}], material: {}}}\n", yaml(centre + 2.0 * random.direction()),
                            yaml(centre + 2.0 * random.direction()), yaml(centre + 2.0 * random.direction()),
                            i % 2 == 0 ? "glass, thickness: 6 mm" : "metal");
    }
    return text;
}

Vec3 in_the_room(Random& random) {
    return {random.between(0.1, 7.9), random.between(0.1, 5.9), random.between(0.1, 3.9)};
}

void add_all_sequences(Turns sequence, Index facets, std::size_t depth, std::vector<Turns>& all) {
    all.push_back(sequence);
    if (sequence.size() == depth) return;
    sequence.emplace_back();
    for (Index facet = 0; facet < facets; ++facet) {
        sequence.back() = Step::reflection(facet);
        if (sequence.size() < 2 || sequence.end()[-2].place != facet) add_all_sequences(sequence, facets, depth, all);
    }
}

bool is_on_a_part(const TileLeg& leg, Vec2 point) {
    return std::ranges::any_of(leg.parts, [&](const LegPart& part) {
        return part.visible.empty() ||
               std::ranges::any_of(part.visible, [&](const Outline& outline) { return encloses(outline, point); });
    });
}

}  // namespace

BOOST_AUTO_TEST_SUITE(rays_suite)

BOOST_AUTO_TEST_CASE(free_space_follows_friis) {
    const Link link = link_of("frequency: 3.5 GHz\n" + pair_of({0, 0, 2}, {100, 0, 2}));
    BOOST_REQUIRE(link.paths.size() == 1U);
    CHECK_NEAR(link.coherent_dbm, friis_db(100, 3.5e9), 1e-6);
    CHECK_NEAR(link.paths[0].delay_ns, 333.5641, 1e-4);
    CHECK_NEAR(std::remainder(link.paths[0].phase_deg + 360 * 100 * 3.5e9 / speed_of_light, 360), 0, 1e-3);
    BOOST_TEST(link.ris_dbm == no_path);
}

// The two-ray model with Fresnel's coefficients. The bounce lies on the diagonal of the square.
BOOST_AUTO_TEST_CASE(two_rays_over_ground) {
    const double k = 2 * pi * 3.5e9 / speed_of_light;
    const Complex permittivity{5.24, -0.123 * free_space_impedance / k};
    const double cosine = std::sqrt(0.5);
    const Complex root = std::sqrt(permittivity - 0.5);
    const double bounced = std::sqrt(200.0);
    for (const auto& [polarization, gamma] :
         {std::pair{"vertical", (permittivity * cosine - root) / (permittivity * cosine + root)},
          std::pair{"horizontal", (cosine - root) / (cosine + root)}}) {
        const Link link = link_of(
            "frequency: 3.5 GHz\nmaterials: {soil: {permittivity: 5.24, conductivity: 0.123}}\n"
            "geometry: [{polygon: [[-99,-99,0],[99,-99,0],[99,99,0],[-99,99,0]], material: soil}]\n" +
            pair_of({-5, 0, 5}, {5, 0, 5}, polarization) + rays(1));
        BOOST_TEST(link.paths.size() == 2U);
        CHECK_NEAR(link.coherent_dbm,
                   db(std::norm((lag(k * 10) / 10.0 + gamma * lag(k * bounced) / bounced) / (2 * k))), 1e-3);
    }
}

BOOST_AUTO_TEST_CASE(a_lossless_slab_conserves_power_and_is_clear_at_half_a_wavelength) {
    Random random(31);
    for (int trial = 0; trial < 20; ++trial) {
        const Slab slab({"", {random.between(1, 9)}, {}, random.between(0.001, 0.3)}, 28e9);
        const double cosine = random.between(0.01, 1);
        CHECK_NEAR(std::norm(slab.reflection(cosine).te) + std::norm(slab.transmission(cosine).te), 1, 1e-12);
        CHECK_NEAR(std::norm(slab.reflection(cosine).tm) + std::norm(slab.transmission(cosine).tm), 1, 1e-12);
    }
    CHECK_NEAR(std::abs(Slab({"", {4}, {}, speed_of_light / 28e9 / 4}, 28e9).reflection(1).te), 0, 1e-12);
}

// Expected value: an independent brute-force model.
BOOST_AUTO_TEST_CASE(through_a_wall_and_the_later_of_two_in_one_plane) {
    const std::string scene =
        "frequency: 28 GHz\n" + pair_of({0, 0, 2}, {6, 1, 1}) +
        "materials: {board: {permittivity: 2.73, conductivity: 0.195, thickness: 25 mm}}\ngeometry:\n";
    const std::string board = "  - {wall: [[3, -1], [3, 2]], height: 3, material: board}\n";
    const std::string concrete = "  - {wall: [[3, -9], [3, 9]], height: 3, material: concrete}\n";
    CHECK_NEAR(link_of(scene + board + rays(0, 1)).incoherent_dbm, -82.701, 2e-3);
    CHECK_NEAR(link_of(scene + concrete + board + board + rays(0, 1)).incoherent_dbm, -82.701, 2e-3);
    BOOST_TEST(link_of(scene + board + concrete + rays(0, 1)).paths.empty());
    BOOST_TEST(link_of(scene + board + rays(0, 0)).paths.empty());
}

// A box has 4 n^2 + 2 images of order n, even where paths run exactly through its edges and corners.
BOOST_AUTO_TEST_CASE(a_box_has_every_image_once) {
    for (const auto& [from, to] :
         {std::pair{Vec3{1.3, 2.1, 2.2}, Vec3{6.2, 3.7, 1.1}}, {{1, 1, 1}, {2, 2, 2}}, {{4, 3, 2}, {6, 3, 2}}}) {
        BOOST_TEST(link_of(box_room + pair_of(from, to) + rays(5)).paths.size() == 1U + 6 + 18 + 38 + 66 + 102);
    }
    BOOST_TEST(link_of(box_room + pair_of({1, 1, 1}, {-1, -1, 1}) + rays(3, 2)).paths.empty());
}

BOOST_AUTO_TEST_CASE(a_concave_polygon_reflects_only_where_it_is) {
    const std::string floor =
        "frequency: 3.5 GHz\ngeometry: [{polygon: [[0,0,0],[9,0,0],[9,9,0],[6,9,0],[6,3,0],[3,3,0],[3,9,0],"
        "[0,9,0]], material: metal}]\n" +
        rays(1);
    BOOST_TEST(link_of(floor + pair_of({1, 6, 1}, {8, 6, 1})).paths.size() == 1U);
    BOOST_TEST(link_of(floor + pair_of({1, 2, 1}, {8, 2, 1})).paths.size() == 2U);
    BOOST_TEST(link_of(floor + pair_of({7, 1, 1}, {7, 5, 1})).paths.size() == 2U);
}

// A few panes are tried one by one. More of them, out of the room's sight, bring in Embree.
BOOST_AUTO_TEST_CASE(rays_meet_the_same_walls_however_many_there_are) {
    Random random(36);
    const std::string room = clutter(random, 10);
    std::string with_more = room;
    for (int i = 0; i < 40; ++i)
        with_more += fmt::format("  - {{wall: [[{0}, 20], [{0}, 21]], height: 1, material: metal}}\n", i - 16);
    const Site few(parse_scene(room));
    const Site many(parse_scene(with_more));
    for (int trial = 0; trial < 500; ++trial) {
        const Vec3 from = in_the_room(random);
        const Vec3 to = in_the_room(random);
        const auto distance_in = [&](const Site& site) {
            return site.rays.first_hit(from - site.world.origin(), (to - from) / length(to - from)).distance;
        };
        const auto walls_in = [&](const Site& site) {
            Crossings crossings;
            const bool passes = site.rays.passes({from - site.world.origin(), to - site.world.origin()}, 2, crossings);
            return passes ? std::ssize(crossings) : -1;
        };
        CHECK_NEAR(distance_in(few), distance_in(many), 1e-3);
        BOOST_TEST(walls_in(few) == walls_in(many));
    }
}

BOOST_AUTO_TEST_CASE(beams_find_what_trying_every_sequence_finds) {
    Random random(32);
    for (int trial = 0; trial < 4; ++trial) {
        const Site site(parse_scene(clutter(random, 10) + rays(3, 2)));
        const Vec3 source = in_the_room(random);
        std::vector<Vec3> targets(12);
        for (Vec3& target : targets) target = in_the_room(random);
        std::vector<Turns> sequences;
        add_all_sequences({}, site.world.facets().size(), 3, sequences);

        std::multiset<double> expected;
        for (const Turns& sequence : sequences) {
            for (Leg route; const Vec3& target : targets) {
                if (LegSolver(site, source, sequence, 2).solve(nudged(target), route)) expected.insert(route.length);
            }
        }
        std::multiset<double> found;
        const PathFinder finder(site, Medium(site, 28e9).wall_loss(), {source}, targets, no_progress);
        for (std::size_t batch = 0; batch < finder.receivers().batch_count(); ++batch) {
            finder.for_each_direct_leg(0, {batch}, [&](Index, const Leg& route) { found.insert(route.length); });
        }
        BOOST_TEST(expected.size() > 200U);
        BOOST_TEST((found == expected));
    }
}

// Rays from a grid of points on the tile, along every sequence, against the outlines of the legs that beams find.
BOOST_AUTO_TEST_CASE(tile_legs_are_what_trying_every_sequence_from_every_point_finds) {
    constexpr int steps = 12;
    Random random(35);
    double expected = 0;
    double missed = 0;
    std::size_t agreeing = 0;
    std::size_t disagreeing = 0;
    for (int trial = 0; trial < 6; ++trial) {
        const Site site(
            parse_scene(clutter(random, 8) + rays(2, 1) +
                        "ris: [{position: [8, 2.5, 2], normal: [-1, 0, 0], size: [0.5, 0.3], profile: metal}]"));
        const Plate& plate = site.plates[0];
        const Vec3 antenna = in_the_room(random);
        const PathFinder finder(site, Medium(site, 28e9).wall_loss(), {antenna}, {antenna}, no_progress);
        const std::vector<TileLeg>& legs = finder.incoming_legs(0, 0);
        std::vector<Turns> sequences;
        add_all_sequences({}, site.world.facets().size(), 2, sequences);
        for (const Turns& turns : sequences) {
            if (!turns.empty() && plate.lies_on(site.world.facets()[turns[0].place].plane)) continue;
            const auto found = std::ranges::find(legs, turns, &TileLeg::turns);
            for (int i = 0; i < steps * steps; ++i) {
                const int row = i / steps;
                const Vec2 point{((row + 0.5) / steps - 0.5) * plate.size.x,
                                 ((i % steps + 0.5) / steps - 0.5) * plate.size.y};
                Leg leg;
                const bool is_lit = LegSolver(site, plate.at(point, 1e-6), turns, 1).solve(antenna, leg);
                expected += is_lit ? 1 : 0;
                if (found == legs.end()) {
                    missed += is_lit ? 1 : 0;
                } else {
                    ++(is_lit == is_on_a_part(*found, point) ? agreeing : disagreeing);
                }
            }
        }
    }
    BOOST_TEST(expected > 5000);
    BOOST_TEST(missed < 0.01 * expected);  // legs that reach the tile only between the beams' five points
    BOOST_TEST(disagreeing <= agreeing / 1000);
}

BOOST_AUTO_TEST_CASE(links_are_reciprocal) {
    Random random(33);
    for (int trial = 0; trial < 5; ++trial) {
        Scene scene = parse_scene(clutter(random, 8) + pair_of(in_the_room(random), in_the_room(random)) + rays(3, 2));
        scene.receivers[0].antenna.polarization = {0.6, {0, 0.8}};
        scene.receivers[0].power_dbm = 0;
        const Link forward = link_of(scene);
        std::swap(scene.transmitters, scene.receivers);
        const Link backward = link_of(scene);
        BOOST_TEST(forward.paths.size() == backward.paths.size());
        CHECK_NEAR(forward.coherent_dbm, backward.coherent_dbm, 5e-3);
        CHECK_NEAR(forward.incoherent_dbm, backward.incoherent_dbm, 1e-4);
    }
}

BOOST_AUTO_TEST_CASE(turning_and_moving_a_scene_changes_nothing) {
    Random random(34);
    const Scene scene = parse_scene(clutter(random, 4) + pair_of({1, 1, 2}, {6, 5, 1}) + rays(2, 1) +
                                    "ris: [{position: [8, 2, 2], normal: [-1, 0, 0], size: [0.2, 0.1], "
                                    "profile: {type: cotangent, from: tx, to: rx}}]");
    const Link expected = link_of(scene);
    BOOST_TEST(expected.ris_dbm > -120);
    for (const Vec3& shift : {Vec3{}, Vec3{-700, 20, 3}, Vec3{691'000, 5'334'000, 520}}) {
        const Link link = link_of(moved(scene, random.direction(), random.between(0, 2 * pi), shift));
        BOOST_TEST(link.paths.size() == expected.paths.size());
        CHECK_NEAR(link.coherent_dbm, expected.coherent_dbm, 5e-3);
        CHECK_NEAR(link.incoherent_dbm, expected.incoherent_dbm, 1e-4);
        CHECK_NEAR(link.ris_dbm, expected.ris_dbm, 1e-3);
    }
}

BOOST_AUTO_TEST_CASE(two_ports_add_their_powers) {
    Scene scene = parse_scene(box_room + pair_of({1, 1, 3}, {6, 5, 1}) + rays(2));
    const double vertical = link_of(scene).coherent_dbm;
    scene.receivers[0].antenna.polarization = {0, 1};
    const double horizontal = link_of(scene).coherent_dbm;
    scene.receivers[0].antenna.dual_polarized = true;
    CHECK_NEAR(link_of(scene).coherent_dbm, db(std::pow(10, vertical / 10) + std::pow(10, horizontal / 10)), 1e-9);
}

BOOST_AUTO_TEST_SUITE_END()
