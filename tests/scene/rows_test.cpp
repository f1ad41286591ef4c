#include "scene/fields/screens.hpp"
#include "scene/maps/maps.hpp"
#include "tests/scene/scenes.hpp"

using namespace risray;
using namespace risray::testing;

namespace {

const std::string black = "frequency: 3.5 GHz\nmaterials: {black: {permittivity: 1.02, conductivity: 0.001}}\n";

// Across x, each at a distance and with a height. They are so large that only their tops matter.
std::string screens(const std::vector<Vec2>& tops) {
    std::string text = black + "geometry:\n";
    for (const auto [x, z] : tops)
        text += fmt::format("  - {{wall: [[{0}, -9e3], [{0}, 9e3]], base: -9e3, height: {1}, material: black}}\n", x,
                            9e3 + z);
    return text;
}

std::string block(Vec2 low, Vec2 high, double height, const char* material = "concrete") {
    return fmt::format(
        "  - {{building: [[{0}, {1}], [{2}, {1}], [{2}, {3}], [{0}, {3}]], height: {4}, material: {5}}}\n", low.x,
        low.y, high.x, high.y, height, material);
}

const std::string on_the_ground =
    "frequency: 3.5 GHz\ngeometry:\n  - {polygon: [[-900, -900, 0], [900, -900, 0], [900, 900, 0], [-900, 900, 0]], "
    "material: concrete}\n";

std::string terraces() {
    std::string text = on_the_ground;
    for (int i = 0; i < 4; ++i) text += block({30 + 40.0 * i, -800}, {50 + 40.0 * i, 800}, 12 + i % 2);
    return text;
}

double largest_step(const std::string& geometry, const Vec3& source, const Vec3& from, const Vec3& to) {
    const LinkResults results = compute_links(parse_scene(
        geometry + fmt::format("transmitters: [{{position: {}}}]\nreceivers: [{{route: [{}, {}], step: {}}}]\n",
                               yaml(source), yaml(from), yaml(to), length(to - from) / 400)));
    double largest = 0;
    for (std::size_t i = 1; i < results.links.size(); ++i)
        largest = std::max(largest, std::abs(results.links[i].incoherent_dbm - results.links[i - 1].incoherent_dbm));
    return largest;
}

std::size_t count_of(const Path& path, const char* kind) {
    return std::ranges::count(path.interactions, kind, &PathPoint::kind);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(rows_suite)

// Lee (1978): N evenly spaced edges in line with both antennas leave 1 / (N + 1) of the field.
BOOST_AUTO_TEST_CASE(level_edges_leave_one_part_in_n_plus_one) {
    for (const int count : {1, 2, 3, 5, 10, 20}) {
        ScreenRow row{{}, 50.0 * (count + 1)};
        std::vector<Vec2> tops;
        for (int i = 1; i <= count; ++i) {
            row.screens.push_back({50.0 * i, 0, 0, 1});
            tops.push_back({50.0 * i, 0});
        }
        CHECK_NEAR(db(std::norm(field_behind(row, 73))), -db(square(count + 1.0)), 0.05);
        CHECK_NEAR(link_of(screens(tops) + pair_of({}, {row.length, 0, 0})).incoherent_dbm,
                   friis_db(row.length, 3.5e9) - db(square(count + 1.0)), 0.2);
    }
}

// Millington, Hewitt and Immirzi (1962), at grazing incidence: 1/4 + asin(sqrt(a c / ((a + b) (b + c)))) / 2 pi.
BOOST_AUTO_TEST_CASE(two_grazing_edges_follow_their_closed_form) {
    for (const auto [a, b, c] : {Vec3{100, 10, 300}, Vec3{20, 500, 40}, Vec3{70, 70, 5}}) {
        const ScreenRow row{{{a, 0, 0, 1}, {a + b, 0, 0, 1}}, a + b + c};
        CHECK_NEAR(std::abs(field_behind(row, 73)), 0.25 + std::asin(std::sqrt(a * c / ((a + b) * (b + c)))) / (2 * pi),
                   2e-3);
    }
}

// Steps of 5 cm, in which one edge's own transition changes by up to 0.4 dB.
BOOST_AUTO_TEST_CASE(there_is_no_seam_where_a_row_takes_over) {
    BOOST_TEST(largest_step(screens({{60, 4}, {130, 4.5}}), {}, {200, 0, -2}, {200, 0, 18}) < 0.6);
    BOOST_TEST(largest_step(screens({{60, -1}, {130, 0.5}}), {}, {200, 0, -10}, {200, 0, 10}) < 0.6);
    BOOST_TEST(largest_step(screens({{60, 4}, {130, 4.5}}), {200, 0, 0}, {0, 0, -2}, {0, 0, 18}) < 0.6);
}

BOOST_AUTO_TEST_CASE(a_street_behind_several_roofs_is_reached_alike_both_ways) {
    const Vec3 mast{0, 0, 11};
    const Vec3 phone{142, 35, 1.5};
    const Link link = link_of(terraces() + pair_of(mast, phone));
    const Link back = link_of(terraces() + pair_of(phone, mast));
    BOOST_REQUIRE(back.paths.size() == link.paths.size());
    for (std::size_t i = 0; i < link.paths.size(); ++i)
        CHECK_NEAR(back.paths[i].power_dbm, link.paths[i].power_dbm, 0.01);
    BOOST_TEST(std::ranges::any_of(link.paths, [](const Path& p) {
        return count_of(p, "diffraction") > 1 && p.interactions.back().kind == "reflection";
    }));
    for (const Path& path : link.paths) {
        double sum = 0;
        for (const BudgetLine& line : path.budget) sum += line.db;
        CHECK_NEAR(sum, path.power_dbm, 1e-6);
    }
}

BOOST_AUTO_TEST_CASE(corners_count_like_roofs_turned_on_their_side) {
    const std::string corners =
        black +
        "geometry:\n  - {wall: [[60, -9e3], [60, 4]], base: -9e3, height: 18e3, material: black}\n"
        "  - {wall: [[130, -9e3], [130, 4.5]], base: -9e3, height: 18e3, material: black}\n";
    CHECK_NEAR(link_of(corners + pair_of({}, {200, 0, 0}, "horizontal")).incoherent_dbm,
               link_of(screens({{60, 4}, {130, 4.5}}) + pair_of({}, {200, 0, 0})).incoherent_dbm, 0.05);
}

// A tile so small that one plane wave lights it passes on the row's loss, as a receiver in its place has it.
BOOST_AUTO_TEST_CASE(a_tile_is_lit_over_a_row) {
    const std::string row = screens({{60, 4}, {130, 4.5}});
    const std::string tile =
        "ris: [{position: [200, 0, 0], normal: [-1, 0, 0], size: 0.08, profile: {type: optimal, from: tx, to: rx}}]\n";
    const std::string ends = pair_of({}, {185, 8, 0});
    const double loss = link_of(row + pair_of({}, {200, 0, 0})).incoherent_dbm - friis_db(200, 3.5e9);
    CHECK_NEAR(link_of(row + ends + tile).ris_dbm, link_of(black + ends + tile).ris_dbm + loss, 0.3);
}

BOOST_AUTO_TEST_CASE(every_street_gets_a_level_and_no_closed_building_does) {
    Random random(5);
    std::string town = on_the_ground;
    for (int i = 0; i < 36; ++i) {
        const int row = i / 6;
        const Vec2 low{40.0 * (i % 6) + random.between(3, 8), 40.0 * row + random.between(3, 8)};
        town += block(low, low + Vec2{28, 28}, random.between(10, 25));
    }
    const PowerMap map = compute_map(parse_scene(town + "transmitters: [{position: [1, 82, 5]}]\npropagation: "
                                                        "{tolerance: 3}\nmap: {area: [[0, 0], [240, 240]], cell: 4}"));
    for (std::size_t cell = 0; cell < map.classes.size(); ++cell)
        BOOST_TEST(std::isfinite(map[LayerId::power][cell]) == (map.classes[cell] == CellClass::outdoors));
}

BOOST_AUTO_TEST_CASE(a_limit_of_one_edge_says_what_it_leaves_out) {
    const LinkResults results = compute_links(
        parse_scene(screens({{60, 4}, {130, 4.5}}) + pair_of({}, {200, 0, 0}) + "propagation: {diffractions: 1}"));
    BOOST_TEST(results.links[0].paths.empty());
    check_mentions(joined(results.warnings), {"diffractions"});
}

BOOST_AUTO_TEST_SUITE_END()
