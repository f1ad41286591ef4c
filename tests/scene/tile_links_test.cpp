#include <algorithm>

#include "tests/scene/scenes.hpp"

using namespace risray;
using namespace risray::testing;

namespace {

std::string tile(const std::string& size, const std::string& profile, const Vec3& position = {}) {
    return fmt::format("  - {{position: {}, normal: [1, 0, 0], size: {}, profile: {}}}\n", yaml(position), size,
                       profile);
}

const std::string at_28_ghz = "frequency: 28 GHz\nris:\n";
const std::string steered = "{type: optimal, from: tx, to: rx}";

std::string screen(double x, double y_from, double y_to, const std::string& material = "metal") {
    return fmt::format("geometry: [{{wall: [[{0}, {1}], [{0}, {2}]], base: -5, height: 10, material: {3}}}]\n", x,
                       y_from, y_to, material);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(tile_links_suite)

// The radar equation for an ideal tile: gain = S^2 cos(in) cos(out) / (4 pi d1 d2)^2.
BOOST_AUTO_TEST_CASE(far_away_the_radar_equation_holds_and_the_budget_adds_up) {
    const Link link =
        link_of(at_28_ghz + tile("[8 periods, 0.1]", steered) + pair_of({60, 0, 0}, {40, -69.282, 0}) + rays(0));
    const double area = 0.1 * 8 * speed_of_light / 28e9 / std::sin(radians(60));
    CHECK_NEAR(link.ris_dbm, db(square(area / (4 * pi * 60 * 80)) * 0.5), 0.01);
    const Path& path = link.paths.back();
    double sum = 0;
    for (const BudgetLine& line : path.budget) sum += line.db;
    CHECK_NEAR(sum, path.power_dbm, 1e-9);
    CHECK_NEAR(path.budget[2].db, friis_db(60, 28e9), 1e-6);
    CHECK_NEAR(path.budget[3].db, db(square(4 * pi * area / square(speed_of_light / 28e9)) * 0.5), 0.01);
    BOOST_TEST(link_of(at_28_ghz + tile("0.1", "metal") + pair_of({60, 0, 0}, {-5, 3, 0})).ris_dbm == no_path);
}

// Expected values: an independent brute-force model.
BOOST_AUTO_TEST_CASE(near_field_links) {
    const std::string large = at_28_ghz + tile("[0.5, 0.5]", "{type: optimal, incidence: 0, reflection: 50}");
    CHECK_NEAR(link_of(large + pair_of({5, 0, 0}, {3.213938048, -3.830222216, 0})).ris_dbm, -83.448, 0.05);
    CHECK_NEAR(link_of(large + pair_of({5, 0, 0}, {1.231322951, -1.576021507, 0.1})).ris_dbm, -78.388, 0.05);
    CHECK_NEAR(link_of(at_28_ghz + tile("[0.2, 0.12]", "{type: geometric, incidence: 10, reflection: 55}") +
                       pair_of({5.908846518, 1.041889066, 1.5}, {3.812473245, -5.870693976, -1.7}, "horizontal"))
                   .ris_dbm,
               -93.101, 0.05);
}

BOOST_AUTO_TEST_CASE(a_large_tile_hides_its_wall) {
    for (const double gap : {0.0, 0.002, -0.002}) {
        const std::string scene = screen(0, -9, 9, "concrete") + pair_of({2, 3, 0}, {2, -3, 0}) + rays(1);
        const Link link = link_of(at_28_ghz + tile("0.6", "metal", {gap, 0, 0}) + scene);
        BOOST_REQUIRE(link.paths.size() == 3U);
        CHECK_NEAR(link.ris_dbm, -78.311, 0.05);  // the independent model
        BOOST_TEST(link.paths[2].power_dbm < link_of("frequency: 28 GHz\n" + scene).paths[1].power_dbm - 10);
    }
}

// In the beam, far away, the field is proportional to the area that both ends see.
BOOST_AUTO_TEST_CASE(a_partly_hidden_tile_counts_with_its_visible_part) {
    const std::string scene = at_28_ghz + tile("0.1", "metal") + pair_of({500, -500, 0}, {400, 400, 0}) + rays(0);
    const double whole = link_of(scene).ris_dbm;
    CHECK_NEAR(link_of(scene + screen(1, -3, -1)).ris_dbm - whole, db(square(0.5)), 0.02);
    CHECK_NEAR(link_of(scene + screen(1, -3, -0.975)).ris_dbm - whole, db(square(0.2495)), 0.02);
    CHECK_NEAR(link_of(scene + screen(1, 1, 3)).ris_dbm - whole, db(square(0.5)), 0.02);
    CHECK_NEAR(link_of(scene + screen(1, 1.01, 1.02)).ris_dbm - whole, db(square(0.9)), 0.02);  // a thin pole
    BOOST_TEST(link_of(scene + screen(1, -3, 0.5)).ris_dbm == no_path);
}

BOOST_AUTO_TEST_CASE(walls_before_and_after_a_tile_share_the_limits) {
    const std::string scene = at_28_ghz + tile("0.1", steered) + pair_of({50, 0, 0}, {40, 1, 0});
    const std::string glass = screen(10, -9, 9, "glass, thickness: 6 mm");
    const double one_pass =
        link_of("frequency: 28 GHz\n" + glass + pair_of({50, 0, 0}, {}) + rays(0, 1)).incoherent_dbm -
        friis_db(50, 28e9);
    const Link link = link_of(scene + glass + rays(0, 2));
    CHECK_NEAR(link.ris_dbm - link_of(scene).ris_dbm, 2 * one_pass, 0.02);
    BOOST_REQUIRE(link.paths.back().interactions.size() == 3U);
    BOOST_TEST(link.paths.back().interactions[1].kind == "ris");
    BOOST_TEST(link_of(scene + glass + rays(0, 1)).ris_dbm == no_path);
}

// Half behind a sheet of index 2. A whole number of half wavelengths thick, it is clear, and adds the phase of its own
// thickness: half a wavelength cancels the halves.
BOOST_AUTO_TEST_CASE(parts_behind_different_walls_add_as_fields) {
    const std::string scene = at_28_ghz + tile("0.1", steered) + pair_of({500, 0, 0}, {400, 400, 0}) + rays(0, 1) +
                              "materials: {clear: {permittivity: 4, conductivity: 0}}\n";
    const auto behind = [&](double wavelengths) {
        return link_of(scene +
                       screen(1, -3, 0, fmt::format("clear, thickness: {}", wavelengths * speed_of_light / 28e9)))
            .ris_dbm;
    };
    CHECK_NEAR(behind(1), link_of(scene).ris_dbm, 0.01);
    BOOST_TEST(behind(0.5) < link_of(scene).ris_dbm - 30);
}

BOOST_AUTO_TEST_CASE(each_tile_and_transmitter_has_its_own_paths) {
    const std::string one = tile("0.1", steered, {0, -2, 0});
    const std::string other = tile("0.1", steered, {0, 2, 1});
    const std::string devices =
        "transmitters: [{name: far, position: [30, 9, 0]}, {name: tx, position: [9, 0, 0]}]\n"
        "receivers: [{name: rx, position: [5, 7, 0]}, {name: aside, position: [5, -7, 0]}]\n";
    const auto milliwatts = [&](const std::string& tiles) {
        const Link link = compute_links(parse_scene(at_28_ghz + tiles + devices)).links.at(2);
        BOOST_TEST(link.transmitter + link.receiver == "txrx");
        return std::pow(10, link.ris_dbm / 10);
    };
    CHECK_NEAR(db(milliwatts(one + other)), db(milliwatts(one) + milliwatts(other)), 1e-9);
}

BOOST_AUTO_TEST_CASE(a_tile_that_amplifies_draws_a_warning) {
    const std::string scene = at_28_ghz + tile("0.1", "{type: optimal, incidence: 0, reflection: 70}");
    check_mentions(joined(compute_links(parse_scene(scene + pair_of({9.397, -3.420, 0}, {5, -5, 0}))).warnings),
                   {"130.0 %", "scene.yaml:3"});
    BOOST_TEST(compute_links(parse_scene(scene + pair_of({10, 0, 0}, {5, -5, 0}))).warnings.empty());
}

BOOST_AUTO_TEST_SUITE_END()
