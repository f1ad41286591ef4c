// Kinds of fault that users of other simulators have reported, each with its right answer.
#include "scene/maps/maps.hpp"
#include "tests/scene/scenes.hpp"

using namespace risray;
using namespace risray::testing;

namespace {

// A 0.1 m ideal tile at 28 GHz with two 20 m legs near its normal. The radar equation gives -114.0 dB.
constexpr double p_gain = -114.0;
const Vec3 p_source{20, 0, 0};
const Vec3 p_target{20 * std::cos(radians(6.147)), 20 * std::sin(radians(6.147)), 0};
const std::string p_tile =
    "frequency: 28 GHz\nris: [{position: [0, 0, 0], normal: [1, 0, 0], size: 0.1, profile: {type: optimal, from: " +
    yaml(p_source) + ", to: " + yaml(p_target) + "}}]\n";

double strongest_tile_path(const Link& link) {
    for (const Path& path : link.paths) {
        for (const PathPoint& point : path.interactions) {
            if (point.kind == "ris") return path.power_dbm;
        }
    }
    return no_path;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(field_reports_suite)

BOOST_AUTO_TEST_CASE(a_tiles_path_has_its_gain_and_delay) {
    const Link link = link_of(p_tile + pair_of(p_source, p_target));
    CHECK_NEAR(link.ris_dbm, p_gain, 0.1);
    CHECK_NEAR(link.paths.back().delay_ns, 133.4, 0.05);
}

BOOST_AUTO_TEST_CASE(no_polarization_basis_has_a_pole) {
    const Scene upright = parse_scene(p_tile + pair_of(p_source, p_target));
    Scene overhead = moved(upright, {0, 1, 0}, pi / 2, {});
    CHECK_NEAR(link_of(overhead).ris_dbm, link_of(upright).ris_dbm, 1e-4);
    // With the antennas left upright, the tile is on the transmitter's own axis.
    overhead.transmitters[0].antenna = overhead.receivers[0].antenna = {};
    overhead.receivers[0].antenna.dual_polarized = true;
    CHECK_NEAR(link_of(overhead).ris_dbm, p_gain, 0.1);
}

BOOST_AUTO_TEST_CASE(either_leg_can_be_folded) {
    const auto folded = [](const Vec3& point) { return Vec3{point.x, point.y, -2 - point.z}; };
    const Vec3 source{19.9, 0, -2};
    const Vec3 target{19.8, 2.14, -1.9};
    const auto scene = [&](const Vec3& from, const Vec3& to) {
        return "frequency: 28 GHz\nris: [{position: [0, 0, 0], normal: [1, 0, 0], size: 0.1, profile: {type: optimal, "
               "from: " +
               yaml(from) + ", to: " + yaml(to) +
               "}}]\ngeometry: [{polygon: [[1, -50, -1], [50, -50, -1], [50, 50, -1], [1, 50, -1]], material: "
               "metal}]\n" +
               rays(1);
    };
    CHECK_NEAR(strongest_tile_path(link_of(scene(source, p_target) + pair_of(folded(source), p_target))), p_gain, 0.15);
    CHECK_NEAR(strongest_tile_path(link_of(scene(p_source, target) + pair_of(p_source, folded(target)))), p_gain, 0.15);
}

BOOST_AUTO_TEST_CASE(receivers_together_and_one_by_one_agree) {
    Random random(51);
    Scene scene = parse_scene(p_tile + pair_of(p_source, p_target) +
                              "propagation: {reflections: 1}\n"
                              "geometry: [{wall: [[9, 3], [12, 3], [12, 6]], base: -1, height: 2, material: brick}]");
    std::vector<Device> receivers(100);
    for (Device& receiver : receivers)
        receiver.position = {random.between(1, 19), random.between(-9, 9), random.between(-1, 1)};
    scene.receivers = receivers;
    const std::vector<Link> together = compute_links(scene).links;
    for (std::size_t i = 0; i < receivers.size(); ++i) {
        scene.receivers = {receivers[i]};
        BOOST_TEST(link_of(scene).coherent_dbm == together[i].coherent_dbm);
    }
}

BOOST_AUTO_TEST_CASE(broken_geometry_gives_numbers_or_no_path) {
    Scene scene = parse_scene(R"(frequency: 3.5 GHz
geometry:
  - {building: [[2, 2], [6, 2], [6, 6], [2, 6]], height: 3, material: concrete}
  - {building: [[2, 2], [6, 2], [6, 6.00001], [2, 6]], height: 3, material: glass, thickness: 0.01}
  - {polygon: [[0, 0, 0], [9, 0, 0], [9, 9, 0], [0, 9, 0]], material: concrete}
transmitters: [{position: [0, 0, 1]}, {position: [2, 2, 3]}]
map: {area: [[-0.25, -0.25], [8.25, 8.25]], cell: 0.5, height: 1})");
    scene.objects[2].triangles.insert(scene.objects[2].triangles.end(), {{{{1, 1, 1}, {1, 1, 1}, {1, 1, 1}}},
                                                                         {{{0, 1, 1}, {4, 1, 1}, {8, 1, 1}}},
                                                                         {{{0, 7, 0}, {8, 7, 2}, {4, 7, 1.000001}}}});
    for (const double height : {0.0, 1.0, 3.0}) {
        scene.map->height = height;
        const PowerMap map = compute_map(scene);
        for (const Layer& layer : map.layers) {
            for (const float value : layer) BOOST_TEST((std::isfinite(value) || value == no_path));
        }
        for (const float value : map[LayerId::power]) BOOST_TEST(value <= 30);
    }
}

BOOST_AUTO_TEST_CASE(no_more_is_received_than_sent_without_a_warning) {
    const std::string edge =
        "frequency: 3.5 GHz\ngeometry: [{wall: [[0, 0], [0, -9]], base: -9, height: 18, material: metal}]\n";
    for (const double gap : {1e-2, 1e-4, 2e-6})
        BOOST_TEST(link_of(edge + pair_of({-1, 0.3, 0}, {gap, gap, 0})).coherent_dbm < -30);
    const LinkResults near = compute_links(
        parse_scene("frequency: 28 GHz\nris: [{position: [0, 0, 0], normal: [1, 0, 0], size: 1, profile: metal}]\n" +
                    pair_of({0.05, 0, 0}, {0.05, 0.1, 0})));
    BOOST_TEST(near.links[0].coherent_dbm < 0);
    check_mentions(joined(near.warnings), {"model does not hold"});
}

BOOST_AUTO_TEST_CASE(two_equal_paths_add_six_and_three_decibels) {
    const Link link = link_of(
        "frequency: 3.5 GHz\ngeometry:\n  - {wall: [[0, 4], [20, 4]], height: 4, material: metal}\n"
        "  - {wall: [[0, -4], [20, -4]], height: 4, material: metal}\n  - {wall: [[10, -1], [10, 1]], height: 4, "
        "material: metal}\n" +
        pair_of({1, 0, 2}, {19, 0, 2}) + rays(1));
    BOOST_REQUIRE(link.paths.size() == 2U);
    CHECK_NEAR(link.coherent_dbm - link.paths[0].power_dbm, 6.02, 1e-3);
    CHECK_NEAR(link.incoherent_dbm - link.paths[0].power_dbm, 3.01, 1e-3);
}

BOOST_AUTO_TEST_CASE(a_thin_walls_shadow_begins_six_decibels_down) {
    for (const double z : {0.001, 0.0, -0.001}) {
        const Link link = link_of(
            "frequency: 3.5 GHz\ngeometry: [{wall: [[0, -999], [0, 999]], base: -999, height: 999, material: "
            "metal}]\n" +
            pair_of({-50, 0, 0}, {50, 0, z}));
        CHECK_NEAR(link.coherent_dbm - friis_db(100, 3.5e9), -6.02, 0.15);
    }
}

BOOST_AUTO_TEST_CASE(a_material_out_of_its_band_says_how_to_override_it) {
    const std::string scene =
        "frequency: 28 GHz\ngeometry: [{wall: [[0, 0], [1, 0]], height: 1, material: wet_ground}]\n";
    check_mentions(refusal_of(scene),
                   {"scene.yaml:2:", "wet_ground", "1 to 10 GHz", "materials: {wet_ground: {permittivity"});
    BOOST_TEST(refusal_of(scene + "materials: {wet_ground: {permittivity: 8, conductivity: 11}}") == "");
}

BOOST_AUTO_TEST_CASE(equivalent_orientations_agree_and_facing_away_warns) {
    const auto gain = [](const std::string& antenna, const std::string& tile) {
        return link_of(fmt::format("frequency: 28 GHz\ntransmitters: [{{name: tx, position: [0, 0, 5], antenna: "
                                   "{{type: sector, {}}}}}]\n"
                                   "receivers: [{{name: rx, position: [1, 0, 1]}}]\nris: [{{name: tile, position: [0, "
                                   "4, 1], {}, size: 0.1, "
                                   "profile: {{type: optimal, from: tx, to: rx}}}}]",
                                   antenna, tile))
            .ris_dbm;
    };
    const double expected = gain("look_at: tile", "look_at: tx");
    CHECK_NEAR(gain("azimuth: 90, downtilt: 45", "normal: [0, -2, 2]"), expected, 1e-4);
    CHECK_NEAR(gain("bearing: 0, downtilt: 45", "look_at: [0, 3, 2]"), expected, 1e-4);
    const Scene away =
        parse_scene("frequency: 28 GHz\nris: [{position: [0, 0, 0], normal: [-1, 0, 0], size: 0.1, profile: metal}]\n" +
                    pair_of(p_source, p_target));
    check_mentions(joined(compute_links(away).warnings), {"faces away from every transmitter"});
}

BOOST_AUTO_TEST_SUITE_END()
