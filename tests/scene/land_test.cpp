#include "scene/checks/inspection.hpp"
#include "scene/geometry/ground.hpp"
#include "scene/maps/maps.hpp"
#include "tests/scene/scenes.hpp"

using namespace risray;
using namespace risray::testing;

namespace {

using Relief = std::function<double(Vec2)>;

// From -200 to 200 m each way.
std::string ascii_grid(const Relief& height, int side = 41) {
    const double step = 400.0 / (side - 1);
    std::string text = fmt::format(
        "ncols {0}\nnrows {0}\nxllcenter -200\nyllcenter -200\ncellsize {1}\nNODATA_value -9999\n", side, step);
    for (int row = side; row-- > 0;) {
        for (int column = 0; column < side; ++column)
            text += fmt::format("{:.4f} ", height({step * column - 200, step * row - 200}));
        text += "\n";
    }
    return text;
}

double slope(Vec2 point) { return 300 + 0.1 * point.x; }
double hills(Vec2 point) { return 300 + 20 * std::sin(point.x / 50) * std::cos(point.y / 70); }

const std::string terrain = "frequency: 3.5 GHz\ngeometry:\n  - {terrain: heights.asc, material: medium_dry_ground}\n";

struct Land : Scratch {
    explicit Land(const Relief& height, int side = 41) { write("heights.asc", ascii_grid(height, side)); }
};

std::string wood(double from, double to) {
    return fmt::format("  - {{vegetation: [[{0}, -500], [{1}, -500], [{1}, 500], [{0}, 500]], height: 12}}\n", from,
                       to);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(land_suite)

// From the `itur` package 0.4.0, for P.676-12 at 15 degrees, 1013.25 hPa and 7.5 g/m^3, and for P.838-3 at 25 mm/h;
// dB/km.
BOOST_AUTO_TEST_CASE(gases_and_rain_follow_their_recommendations) {
    for (const auto [ghz, gases, rain] :
         {Vec3{3.5, 0.0078095, 0.0092078}, Vec3{22.2, 0.19166, 2.9609}, Vec3{28, 0.10176, 4.2484},
          Vec3{60, 14.778, 9.7938}, Vec3{140, 0.92319, 12.73}, Vec3{183, 27.678, 12.768}}) {
        const std::string link = fmt::format("frequency: {} GHz\n", ghz) + pair_of({}, {1000, 0, 0});
        CHECK_NEAR(friis_db(1000, ghz * 1e9) - link_of(link + "propagation: {air: true}").coherent_dbm, gases,
                   1e-3 * gases);
        CHECK_NEAR(friis_db(1000, ghz * 1e9) - link_of(link + "propagation: {rain: 25 mm/h}").incoherent_dbm, rain,
                   1e-3 * rain);
    }
    // Saturated air at 20 degrees holds 17.3 g/m^3.
    CHECK_NEAR(parse_scene("frequency: 1 GHz\npropagation: {air: {temperature: 20 °C, humidity: 50 %}}")
                   .propagation.air->water_vapour,
               8.65, 0.03);
}

BOOST_AUTO_TEST_CASE(a_long_link_near_60_ghz_asks_for_air) {
    const auto slips = [](const char* frequency, double distance, const char* more = "") {
        return joined(
            inspect(parse_scene(fmt::format("frequency: {}\n{}{}", frequency, pair_of({}, {distance, 0, 0}), more))));
    };
    check_mentions(slips("60 GHz", 300), {"oxygen", "4.4 dB", "air: true"});
    BOOST_TEST(slips("60 GHz", 30) + slips("28 GHz", 300) + slips("60 GHz", 300, "propagation: {air: true}") == "");
}

// P.833's equation 1, with 0.30 dB/m from its table 1 and 1.37 f^0.42 at the most.
BOOST_AUTO_TEST_CASE(a_wood_takes_what_p833_says) {
    const auto loss = [](const std::string& woods, double height) {
        return friis_db(400, 1852.2e6) -
               link_of("frequency: 1852.2 MHz\ngeometry:\n" + woods + pair_of({0, 0, height}, {400, 0, height}))
                   .incoherent_dbm;
    };
    const double most = 1.37 * std::pow(1852.2, 0.42);
    for (const double depth : {5, 50, 300})
        CHECK_NEAR(loss(wood(20, 20 + depth), 2), most * (1 - std::exp(-0.3 * depth / most)), 1e-4);
    CHECK_NEAR(loss(wood(20, 60) + wood(40, 70), 2), loss(wood(20, 70), 2), 1e-6);
    CHECK_NEAR(loss(wood(20, 70), 13), 0, 1e-6);
}

// Far from its rough floor, every path is about as long, so the launched rays must lose as much as that length does.
BOOST_AUTO_TEST_CASE(launched_rays_are_absorbed_too) {
    const std::string floor =
        "frequency: 3.5 GHz\nmaterials: {rough: {like: metal, scattering: 1}}\ngeometry:\n"
        "  - {polygon: [[-6, -6, 0], [6, -6, 0], [6, 6, 0], [-6, 6, 0]], material: rough}\n";
    const auto remainder = [&](const std::string& more) {
        return link_of(floor + more + pair_of({-20, 0, 30}, {20, 0, 30})).remainder_dbm;
    };
    const double clear = remainder("");
    CHECK_NEAR(remainder("propagation: {clutter: 0.1 dB/m}\n"), clear - 0.1 * 2 * std::hypot(20, 30), 0.4);
    CHECK_NEAR(remainder(wood(-100, 100)), clear - Woodland::at(3.5e9).loss_db(2 * std::hypot(8, 12)), 0.4);
}

BOOST_AUTO_TEST_CASE(a_terrain_keeps_to_its_tolerance_with_few_triangles) {
    const Scene scene = Land(hills, 101).scene(terrain);
    BOOST_TEST(scene.objects[0].triangles.size() < 100 * 100 * 2 / 3U);
    const Ground ground(scene.objects);
    for (int x = -200; x <= 200; x += 4) {
        for (int y = -200; y <= 200; y += 4)
            CHECK_NEAR(ground.height_at({1.0 * x, 1.0 * y}).value_or(0), hills({1.0 * x, 1.0 * y}), 0.25);
    }
    BOOST_TEST(!ground.height_at({201, 0}));
}

BOOST_AUTO_TEST_CASE(everything_can_stand_on_the_ground) {
    const Scene scene = Land(slope).scene(
        terrain + R"(  - {building: [[50, 0], [70, 0], [70, 20], [50, 20]], height: 9, material: brick}
transmitters: [{name: mast, position: {x: -100, y: 0, above_ground: 20}}]
receivers: [{route: [[0, 50], [100, 50]], above_ground: 1.5, step: 50}]
ris: [{position: {x: 50, y: 10, above_ground: 4}, normal: [-1, 0, 0], size: 0.5, profile: {type: plate, from: mast, to: {x: 0, y: 50, above_ground: 1.5}}}]
map: {area: [[-90, -90], [90, 90]], cell: 30})");
    CHECK_NEAR(scene.transmitters[0].position.z, 310, 1e-3);
    CHECK_NEAR(scene.receivers.at(1).position.z, slope(scene.receivers[1].position.xy()) + 1.5, 1e-3);
    CHECK_NEAR(scene.tiles[0].bracket->position.z, 309, 1e-3);
    CHECK_NEAR(scene.map->middle(0).z, slope({-75, -75}) + 1.5, 1e-3);
    Box building;
    for (const Triangle& triangle : scene.objects.at(1).triangles) building.add(Box::around(triangle));
    CHECK_NEAR(building.high.z, 305 + 9, 1e-3);
    BOOST_TEST(building.low.z < 305);
    BOOST_TEST(joined(inspect(scene)) == "");
}

BOOST_AUTO_TEST_CASE(what_is_buried_or_off_the_ground_is_said) {
    const Land land(slope);
    const std::string mast = "transmitters: [{position: [0, 0, 330]}]\n";
    const auto slips = [&](const std::string& more) { return joined(inspect(land.scene(terrain + more + mast))); };
    check_mentions(slips("receivers: [{name: mole, position: [9, 9, 1.5]}]\n"), {"'mole' is under the ground"});
    check_mentions(slips("map: {area: [[-90, -90], [90, 90]], cell: 10, height: 300}\n"),
                   {"50 % of the map lies under the ground"});
    check_mentions(slips("ris: [{name: t, position: [9, 9, 5], normal: [-1, 0, 0], size: 1, profile: metal}]\n"),
                   {"'t' is under the ground"});
    check_mentions(slips("  - {building: [[0, 0], [9, 0], [9, 9]], base: 0, height: 9, material: brick}\n"),
                   {"buildings with a storey"});
    check_mentions(land.refusal(terrain + "receivers: [{position: {x: 500, y: 0, above_ground: 2}}]"),
                   {"no ground at (500.0, 0.0)"});
    check_mentions(land.refusal(terrain + "map: {area: [[0, 0], [300, 90]], cell: 10}"), {"no ground"});
}

BOOST_AUTO_TEST_CASE(faults_in_a_grid_are_named_and_its_voids_filled) {
    const Land land([](Vec2 point) { return point == Vec2{} ? -9999 : slope(point); });
    const Scene scene = land.scene(terrain);
    check_mentions(joined(scene.warnings), {"1 of 1681 heights are missing"});
    CHECK_NEAR(Ground(scene.objects).height_at({}).value_or(0), 300, 1e-3);
    land.write("heights.asc", "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 9\n1 2\n3 n/a\n");
    check_mentions(land.refusal(terrain), {"heights.asc:7", "'n/a'"});
    land.write("heights.asc", "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 9\n1 2\n3\n");
    check_mentions(land.refusal(terrain), {"promises 4 heights"});
}

// ITU-R P.526's knife edge, for a ridge that is sharp, and too steep to reflect.
BOOST_AUTO_TEST_CASE(a_sharp_ridge_is_a_knife_edge) {
    const Land land([](Vec2 point) { return std::max(0.0, 102 - 5 * std::abs(point.x)); });
    const double v = 2 * std::sqrt(2 / (speed_of_light / 3.5e9) * 2 / 150);
    const Link link =
        link_of(land.scene(terrain + pair_of({-150, 1, 100}, {150, 1, 100}) + "propagation: {reflections: 0}"));
    CHECK_NEAR(friis_db(300, 3.5e9) - link.incoherent_dbm, 6.9 + 20 * std::log10(std::hypot(v - 0.1, 1) + v - 0.1),
               0.3);
}

BOOST_AUTO_TEST_CASE(every_cell_behind_the_hills_gets_a_level) {
    const PowerMap map = compute_map(
        Land(hills).scene(terrain + "transmitters: [{position: {x: -80, y: 0, above_ground: 5}}]\npropagation: "
                                    "{tolerance: 3}\nmap: {area: [[-190, -190], [190, 190]], cell: 7}"));
    BOOST_TEST(std::ranges::count(map[LayerId::power], -INFINITY) == 0);
}

BOOST_AUTO_TEST_SUITE_END()
