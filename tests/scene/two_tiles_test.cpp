#include <algorithm>

#include "tests/scene/scenes.hpp"

using namespace risray;
using namespace risray::testing;

namespace {

const std::string header = "frequency: 28 GHz\n";
constexpr double wavelength = speed_of_light / 28e9;

std::string plate(const char* name, const Vec3& position, const Vec3& normal, double size, const char* more = "") {
    return fmt::format("- {{name: {}, position: {}, normal: {}, size: {}, profile: metal{}}}\n", name, yaml(position),
                       yaml(normal), size, more);
}

std::string limits(int reflections = 0, int transmissions = 0) {
    return fmt::format("propagation: {{reflections: {}, transmissions: {}, diffraction: false, tiles: 2}}\n",
                       reflections, transmissions);
}

// A periscope: along +x, along +y for `apart`, and along +x again.
std::string periscope(double size, double apart, double in, double out) {
    return header + pair_of({-in, 0, 0}, {out, apart, 0}) + "ris:\n" + plate("a", {}, {-1, 1, 0}, size) +
           plate("b", {0, apart, 0}, {1, -1, 0}, size);
}

const Path& over_both(const Link& link) {
    const auto found = std::ranges::find_if(link.paths, [](const Path& path) {
        return std::ranges::count(path.interactions, "ris", &PathPoint::kind) == 2;
    });
    BOOST_REQUIRE(found != link.paths.end());
    return *found;
}

double power_of(const std::string& scene) { return over_both(link_of(scene)).power_dbm; }

std::string wall_across(double y, double lowest, const char* material) {
    return fmt::format(
        "geometry: [{{polygon: [[-1, {0}, {1}], [1, {0}, {1}], [1, {0}, 1], [-1, {0}, 1]], material: {2}}}]\n", y,
        lowest, material);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(two_tiles_suite)

// Each plate of projected area S multiplies the field by S / wavelength.
BOOST_AUTO_TEST_CASE(far_apart_they_follow_the_radar_equation) {
    const Link link = link_of(periscope(0.05, 15, 20, 25) + limits());
    const double gain = square(0.05 * 0.05 * std::sqrt(0.5) / wavelength);
    CHECK_NEAR(over_both(link).power_dbm, db(square(wavelength / (4 * pi) * gain / (20 * 15 * 25))), 0.02);
    CHECK_NEAR(over_both(link).delay_ns, 60 / speed_of_light * 1e9, 1e-3);
    double listed = 0;
    for (const BudgetLine& line : over_both(link).budget) listed += line.db;
    CHECK_NEAR(listed, over_both(link).power_dbm, 1e-9);
}

// The double aperture integral, from an independent brute-force model.
BOOST_AUTO_TEST_CASE(near_each_other_they_follow_the_double_integral) {
    CHECK_NEAR(power_of(periscope(0.3, 3, 5, 6) + limits()), -79.77, 0.1);
}

// A horn's beam that stays well inside both plates sees two endless mirrors.
BOOST_AUTO_TEST_CASE(large_plates_are_two_mirrors) {
    Scene scene = parse_scene(periscope(0.4, 1.2, 0.4, 0.4) + limits());
    const Scene horns =
        parse_scene(header +
                    "transmitters: [{position: [-0.4, 0, 0], power: 0, antenna: {type: horn, gain: 22}}]\n"
                    "receivers: [{position: [0.4, 1.2, 0], antenna: {type: horn, gain: 22, azimuth: 180}}]\n");
    scene.transmitters = horns.transmitters;
    scene.receivers = horns.receivers;
    CHECK_NEAR(over_both(link_of(scene)).power_dbm, friis_db(2, 28e9) + 44, 0.1);
}

BOOST_AUTO_TEST_CASE(a_wall_between_them_takes_what_it_takes_from_a_ray) {
    const std::string glass = wall_across(1.5, -1, "glass, thickness: 7 mm");
    const double loss = link_of(header + pair_of({}, {0, 3, 0}) + glass + rays(0, 1)).coherent_dbm - friis_db(3, 28e9);
    BOOST_TEST(loss < -1);
    CHECK_NEAR(power_of(periscope(0.3, 3, 5, 6) + glass + limits(0, 1)), -79.77 + loss, 0.1);
}

// Far apart, the field is in proportion to the pairs of points that see each other: half, with a screen's edge midway.
BOOST_AUTO_TEST_CASE(a_screen_between_them_hides_its_part) {
    const std::string scene = periscope(0.05, 15, 20, 25) + limits();
    CHECK_NEAR(power_of(scene + wall_across(7.5, 0, "metal")), power_of(scene) + db(0.25), 0.1);
}

BOOST_AUTO_TEST_CASE(a_mirror_between_them_unfolds) {
    const std::string folded =
        header + pair_of({-5, 0, 0}, {6, 0.6, 0}) + "ris:\n" + plate("a", {}, {-1, 1, 0}, 0.3) +
        plate("b", {1.2, 1.8, 0}, {-1, -1, 0}, 0.3) +
        "geometry: [{polygon: [[-1, 0.8, -1], [1, 2.8, -1], [1, 2.8, 1], [-1, 0.8, 1]], material: metal}]\n";
    Scene scene = parse_scene(folded + limits(1));
    scene.receivers[0].position = {1.2, 1.8 - 6, 0};
    const Link link = link_of(scene);
    BOOST_TEST(over_both(link).interactions[1].kind == "reflection");
    CHECK_NEAR(over_both(link).power_dbm,
               power_of(header + pair_of({-5, 0, 0}, {-6, 3, 0}) + "ris:\n" + plate("a", {}, {-1, 1, 0}, 0.3) +
                        plate("b", {0, 3, 0}, {-1, -1, 0}, 0.3) + limits()),
               0.1);
}

BOOST_AUTO_TEST_CASE(a_panel_hands_over_as_one_tile) {
    std::string halves;
    for (const double z : {-0.075, 0.075})
        halves += fmt::format(
            "- {{position: [0, 0, {}], normal: [-1, 1, 0], size: [0.3, 0.15], profile: metal, panel: a}}\n", z);
    CHECK_NEAR(power_of(header + pair_of({-5, 0, 0}, {6, 3, 0}) + "ris:\n" + halves +
                        plate("b", {0, 3, 0}, {1, -1, 0}, 0.3) + limits()),
               -79.77, 0.1);
}

BOOST_AUTO_TEST_CASE(aiming_one_at_the_other_is_enough_and_the_link_is_reciprocal) {
    const std::string tiles =
        "ris:\n- {name: a, position: [0, 0, 0], normal: [0, 1, 0], size: 0.2, profile: {type: cotangent, from: [-3, 4, "
        "0], to: b}}\n"
        "- {name: b, position: [1, 3, 0], normal: [0, -1, 0], size: 0.2, profile: {type: cotangent, from: a, to: [6, "
        "-1, 0]}}\n";
    CHECK_NEAR(power_of(header + pair_of({-3, 4, 0}, {6, -1, 0}) + tiles),
               power_of(header + pair_of({6, -1, 0}, {-3, 4, 0}) + tiles), 0.3);
    const Scene limited = parse_scene(header + pair_of({-3, 4, 0}, {6, -1, 0}) + tiles + "propagation: {tiles: 1}");
    check_mentions(joined(limited.warnings), {"'a' is aimed at 'b'", "tiles: 1"});
    BOOST_TEST(link_of(limited).ris_dbm < power_of(header + pair_of({-3, 4, 0}, {6, -1, 0}) + tiles) - 10);
}

BOOST_AUTO_TEST_CASE(plates_on_walls_are_aimed_at_where_the_other_has_moved) {
    const Scene scene = parse_scene(
        header + pair_of({-5, 1, 1}, {6, 2, 1}) +
        "geometry: [{wall: [[-9, 0], [9, 0], [9, 3], [-9, 3]], height: 3, material: concrete}]\nris:\n"
        "- {name: a, position: [0, 0, 1], normal: [0, 1, 0], size: 0.3, profile: {type: plate, from: tx, to: b}}\n"
        "- {name: b, position: [1, 3, 1], normal: [0, -1, 0], size: 0.3, profile: {type: plate, from: a, to: rx}}\n");
    const Tile& first = scene.tiles[0];
    BOOST_TEST(scene.tiles[1].position.y < 2.95);
    const Vec3 halfway =
        unit(scene.transmitters[0].position - first.position) + unit(scene.tiles[1].position - first.position);
    CHECK_NEAR(length(unit(halfway) - first.frame.z), 0, 1e-6);
}

BOOST_AUTO_TEST_SUITE_END()
