// The remainder and its stated error, against listing every path.
#include <algorithm>

#include "scene/fields/antenna_field.hpp"
#include "scene/fields/medium.hpp"
#include "scene/maps/maps.hpp"
#include "scene/paths/leg_solver.hpp"
#include "scene/results/decibels.hpp"
#include "tests/scene/rooms.hpp"

using namespace risray;
using namespace risray::testing;
using namespace risray::testing::rooms;

namespace {

std::string random_room(Random& random) {
    const double width = random.between(7, 12);
    const double depth = random.between(4, 7);
    const double screen = random.between(0.4, 0.6) * width;
    return "frequency: 5.5 GHz\ngeometry:\n" + box(width, depth, 3, random.between(0, 1) < 0.5 ? "brick" : "concrete") +
           fmt::format(
               "  - {{wall: [[{0}, 0], [{0}, {1}]], height: 3, material: concrete}}\n"
               "transmitters: [{{position: {2}}}]\nmap: {{area: [[{0}, 0], [{3}, {4}]], cell: 0.4, height: 1.2}}\n",
               screen, random.between(0.6, 0.85) * depth,
               yaml({random.between(0.5, 2), random.between(0.5, 2), random.between(1, 2.5)}), width - 0.5,
               depth - 0.5);
}

void add_lists(Turns& turns, const Site& site, Counts most, std::vector<Turns>& lists) {
    lists.push_back(turns);
    const auto extend = [&](Step step, Counts left) {
        if (!turns.empty() && turns.back() == step) return;
        turns.push_back(step);
        add_lists(turns, site, left, lists);
        turns.pop_back();
    };
    for (Index facet = 0; most.reflections > 0 && facet < site.world.facets().size(); ++facet)
        extend(Step::reflection(facet), most + Counts{.reflections = -1});
    for (Index wedge = 0; most.diffractions > 0 && wedge < site.wedges.size(); ++wedge)
        extend(Step::diffraction(wedge), most + Counts{.diffractions = -1});
}

}  // namespace

BOOST_AUTO_TEST_SUITE(stated_error_suite)

BOOST_AUTO_TEST_CASE(the_error_is_honest_in_random_rooms) {
    Random random(61);
    std::vector<double> ratios;
    double bias = 0;
    for (int trial = 0; trial < 8; ++trial) {
        const std::string room = random_room(random);
        const PowerMap map = compute_map(parse_scene(room + "propagation: {diffraction: false}"));
        const PowerMap listed = compute_map(parse_scene(room + rays(11)));
        for (std::size_t cell = 0; cell < map.classes.size(); ++cell) {
            const double miss = map[LayerId::power][cell] - listed[LayerId::power][cell];
            ratios.push_back(std::abs(miss) / map[LayerId::error][cell]);
            bias += miss;
        }
    }
    std::ranges::sort(ratios);
    BOOST_TEST_MESSAGE("of " << ratios.size() << " cells, " << std::ranges::lower_bound(ratios, 1) - ratios.begin()
                             << " are within their error");
    BOOST_TEST(ratios[ratios.size() * 95 / 100] < 1);
    BOOST_TEST(ratios[ratios.size() * 95 / 100] > 0.5);  // nor is it much too cautious
    CHECK_NEAR(bias / static_cast<double>(ratios.size()), 0, 0.05);
}

// A tighter tolerance makes the edges exact whose fields add to the strong rays, as no launched ray can.
BOOST_AUTO_TEST_CASE(the_error_is_honest_among_screens_and_cupboards) {
    Random random(63);
    double within = 0;
    double cells = 0;
    for (int trial = 0; trial < 3; ++trial) {
        std::string room = random_room(random);
        const double x = random.between(2, 5);
        room.insert(
            room.find("transmitters"),
            fmt::format("  - {{wall: [[{0}, 2], [{1}, 3.5]], height: 1.9, material: plasterboard, thickness: 25 mm}}\n"
                        "  - {{building: [[{2}, 1], [{3}, 1], [{3}, 2], [{2}, 2]], height: 2, material: metal}}\n",
                        x, x + random.between(-1, 1), x + 1.2, x + 1.7));
        const PowerMap map = compute_map(parse_scene(room));
        const PowerMap finer = compute_map(parse_scene(room + "propagation: {tolerance: 0.15}"));
        for (const std::uint32_t cell : map.counted_cells()) {
            const double miss = std::abs(map[LayerId::power][cell] - finer[LayerId::power][cell]);
            within += miss <= map[LayerId::error][cell] ? 1 : 0;
            cells += std::isfinite(miss) ? 1 : 0;
        }
    }
    BOOST_TEST(cells > 300);
    BOOST_TEST(within / cells >= 0.95);
}

BOOST_AUTO_TEST_CASE(through_partitions_it_agrees_with_listing_every_path) {
    std::string office =
        "frequency: 5.5 GHz\n" + pair_of({1, 1.2, 2.5}, {14.3, 2.9, 1.2}) + "geometry:\n" + box(16, 4, 3, "concrete");
    for (const int x : {3, 6, 9, 12})
        office +=
            fmt::format("  - {{wall: [[{0}, 0], [{0}, 4]], height: 3, material: plasterboard, thickness: 25 mm}}\n", x);
    const Link link = link_of(office);
    const Link listed = link_of(office + rays(8, 8));
    BOOST_TEST(link.paths.size() < listed.paths.size() / 10);
    BOOST_TEST(link.remainder_dbm > link.incoherent_dbm - 10);
    CHECK_NEAR(link.incoherent_dbm, listed.incoherent_dbm, link.error_db);
    CHECK_NEAR(link.delay_spread_ns / listed.delay_spread_ns, 1, 0.1);
}

// With up to two reflections only diffracted paths reach the end of the side arm, and much of their power is left to
// rays. The receivers are far from any shadow boundary, where the paths add as powers.
BOOST_AUTO_TEST_CASE(diffracted_rays_agree_with_listing_every_path) {
    const Vec3 from{1, 0.5, 2.4};
    Scene scene = parse_scene(corridor + pair_of(from, {}) + "propagation: {reflections: 2, floor: -200}");
    scene.receivers = {{.position = {9.2, 8.1, 1.2}}, {.position = {8.6, 8.4, 1.7}}, {.position = {9.4, 7.5, 2}}};
    const Site site(scene);
    const Medium medium(site, scene.frequency);
    std::vector<Turns> lists;
    Turns turns;
    add_lists(turns, site, {.reflections = 2, .diffractions = 1}, lists);
    for (std::size_t i = 0; const Link& link : compute_links(scene).links) {
        const Vec3 to = nudged(scene.receivers[i++].position);
        double listed = 0;
        for (Leg leg; const Turns& list : lists) {
            if (!LegSolver(site, from, list, 0).solve(to, leg)) continue;
            CVec3 field;
            for (const LegTerm& term : medium.terms(leg)) field += term.jones(antenna_field({}, 0, leg.departure));
            listed += std::norm(dot(antenna_field({}, 0, -leg.arrival()), field)) * from_db(friis_db(leg.length, 28e9));
        }
        BOOST_TEST(link.remainder_dbm > link.incoherent_dbm - 4);
        BOOST_TEST(link.error_db < 1);
        CHECK_NEAR(link.incoherent_dbm, db(listed), link.error_db);
    }
}

// Only a short piece of a far corner sends this receiver its strongest path, so even launches would all miss it.
BOOST_AUTO_TEST_CASE(rays_find_a_path_by_a_far_edge_that_a_loose_tolerance_leaves_to_them) {
    const std::string scene = "frequency: 3.5 GHz\n" + pair_of({-90, 5.5, 19}, {80, -25, 3.2}) + R"(geometry:
  - {building: [[-40, -10], [-20, -10], [-20, 15], [-40, 15]], height: 16, material: brick, thickness: 0.2}
  - {building: [[20, -15], [40, -15], [40, 10], [20, 10]], height: 16, material: brick, thickness: 0.2}
  - {polygon: [[-99, -99, 1], [99, -99, 1], [99, 99, 1], [-99, 99, 1]], material: concrete}
propagation: {reflections: 0, transmissions: 2, tolerance: )";
    const Link exact = link_of(scene + "0.1}");
    const Link loose = link_of(scene + "2}");
    BOOST_TEST(exact.error_db < 0.1);
    BOOST_TEST(loose.remainder_dbm > loose.incoherent_dbm - 3);
    CHECK_NEAR(loose.incoherent_dbm, exact.incoherent_dbm, loose.error_db);
}

BOOST_AUTO_TEST_CASE(by_way_of_a_tile_it_agrees_with_listing_every_path) {
    const std::string scene = corridor + corridor_tile + pair_of({1, 1.4, 2.4}, {}) +
                              "map: {area: [[7, 3], [10, 9]], cell: 0.75, height: 1.2}\n";
    const Layer listed = compute_map(parse_scene(scene + rays(7)))[LayerId::ris];
    // The loose tolerance leaves all but the strongest pairs of legs to rays.
    for (const auto& [tolerance, typical] : {std::pair{0.5, 0.15}, {5.0, 1.5}}) {
        const Layer found = compute_map(parse_scene(
            scene + fmt::format("propagation: {{diffraction: false, tolerance: {}}}", tolerance)))[LayerId::ris];
        std::vector<double> misses;
        for (std::size_t cell = 0; cell < listed.size(); ++cell) misses.push_back(std::abs(found[cell] - listed[cell]));
        std::ranges::sort(misses);
        BOOST_TEST(misses[misses.size() / 2] < typical);
        const auto total = [](const Layer& layer) {
            return db(std::accumulate(layer.begin(), layer.end(), 0.0,
                                      [](double sum, float dbm) { return sum + from_db(dbm); }));
        };
        CHECK_NEAR(total(found), total(listed), typical / 2);
    }
}

// Each order of reflection leaves this slot as a beam with sharp rims. A number of reflections makes them all exact.
BOOST_AUTO_TEST_CASE(the_error_is_honest_across_the_rim_of_a_beam_of_the_remainder) {
    const std::string slot = R"(frequency: 28 GHz
geometry:
  - {wall: [[0, 0], [20, 0], [20, -30]], base: -30, height: 60, material: concrete}
  - {wall: [[0, 2], [20, 2], [20, 30]], base: -30, height: 60, material: concrete}
  - {wall: [[30, -30], [30, 30]], base: -3, height: 6, material: concrete}
  - {polygon: [[20, -30, -2], [30, -30, -2], [30, 30, -2], [20, 30, -2]], material: concrete}
transmitters: [{position: [1, 0.7, 0]}]
map: {area: [[24, 1], [29.6, 5]], cell: 0.2, height: 0}
)";
    const PowerMap map = compute_map(parse_scene(slot + "propagation: {diffraction: false}"));
    const PowerMap listed = compute_map(parse_scene(slot + rays(12)));
    double within = 0;
    double worst = 0;
    for (std::size_t cell = 0; cell < map.classes.size(); ++cell) {
        const double miss = std::abs(map[LayerId::power][cell] - listed[LayerId::power][cell]);
        within += miss <= map[LayerId::error][cell] ? 1 : 0;
        worst = std::max(worst, miss);
    }
    BOOST_TEST(worst > 0.2);  // or else the scene has no such rim
    BOOST_TEST(within / static_cast<double>(map.classes.size()) >= 0.95);
}

BOOST_AUTO_TEST_SUITE_END()
