// The paths that launched rays carry, against closed forms, and what must not change them.
#include <algorithm>
#include <numeric>

#include "scene/fields/antenna_field.hpp"
#include "scene/fields/medium.hpp"
#include "scene/links/impulse_response.hpp"
#include "scene/maps/maps.hpp"
#include "scene/parallel.hpp"
#include "scene/remainder/mast_rays.hpp"
#include "scene/results/decibels.hpp"
#include "tests/scene/rooms.hpp"

using namespace risray;
using namespace risray::testing;
using namespace risray::testing::rooms;

namespace {

// 12 m by 8 m, without loss. Its text ends within the geometry.
std::string metal_hall(Random& random, double scattering, const std::string& walls) {
    std::string hall = fmt::format(
        "frequency: 3 GHz\ntransmitters: [{{position: [1, 6.6, 2], power: 0}}]\nmaterials:\n"
        "  foil: {{permittivity: 1, conductivity: 1e12, scattering: {}}}\n  open: {{permittivity: 1, conductivity: "
        "0}}\n"
        "geometry:\n  - {{wall: {}, height: 4, material: foil}}\n",
        scattering, walls);
    for (const int z : {0, 4})
        hall +=
            fmt::format("  - {{polygon: [[0, 0, {0}], [12, 0, {0}], [12, 8, {0}], [0, 8, {0}]], material: foil}}\n", z);
    for (const auto [x, width, height] : {std::array{3.0, 0.3, 4.0}, {5.0, 0.1, 4.0}, {7.0, 1.0, 2.5}}) {
        const double near = random.between(3, 4);
        hall += fmt::format(
            "  - {{building: [[{0}, {2}], [{1}, {2}], [{1}, {3}], [{0}, {3}]], height: {4}, material: foil}}\n", x,
            x + width, near, random.between(4.2, 5.5), height);
    }
    return hall + "  - {wall: [[9, 2], [9.5, 5]], base: 0.5, height: 2, material: foil}\n";
}

}  // namespace

BOOST_AUTO_TEST_SUITE(remainder_suite)

// Walls without loss let all the power out in the end, so far away its mean over all directions is that of free space.
BOOST_AUTO_TEST_CASE(a_closed_room_without_loss_lets_out_all_the_power) {
    constexpr int directions = 600;
    constexpr double distance = 150;
    for (const double scattering : {0.0, 0.7}) {
        Scene scene =
            parse_scene(fmt::format("frequency: 3 GHz\nmaterials: {{clear: {{permittivity: 25, conductivity: 0, "
                                    "thickness: 5 mm}}}}\ngeometry:\n{}"
                                    "transmitters: [{{position: [1.3, 1.1, 1.9], power: 0}}]\n"
                                    "propagation: {{diffraction: false, tolerance: 2, scattering: {}}}\n",
                                    box(4, 3, 2.5, "clear"), scattering));
        for (int i = 0; i < directions; ++i)
            scene.receivers.push_back(
                {.position = distance * spiral_direction(i, directions), .antenna = {.dual_polarized = true}});
        double whole = 0;
        double remainder = 0;
        for (const Link& link : compute_links(scene).links) {
            whole += from_db(link.incoherent_dbm - friis_db(distance, 3e9)) / directions;
            remainder += from_db(link.remainder_dbm - friis_db(distance, 3e9)) / directions;
        }
        CHECK_NEAR(whole, 1, 0.03);
        BOOST_TEST(remainder > 0.25);
    }
}

// Sabine: a diffuse field loses a quarter of its density times the speed through each square metre of opening.
BOOST_AUTO_TEST_CASE(a_rough_metal_room_follows_sabine) {
    constexpr double opening = 1.5;  // m^2, of 96
    const Link link = link_of(
        "frequency: 3 GHz\nmaterials:\n  foil: {permittivity: 1, conductivity: 1e12, scattering: 1}\n"
        "  open: {permittivity: 1, conductivity: 0}\ngeometry:\n" +
        box(4, 4, 4, "foil") + "  - {wall: [[1, 0], [2.5, 0]], base: 1.5, height: 1, material: open}\n" +
        "transmitters: [{position: [1, 2.6, 1], power: 0}]\n"
        "receivers: [{position: [3, 2, 2.6], antenna: {polarization: both}}]\npropagation: {diffraction: false, "
        "tolerance: 0.2}");
    const double wavelength = speed_of_light / 3e9;
    CHECK_NEAR(link.remainder_dbm, db(square(wavelength) / (4 * pi) * 4 / opening), 0.2);
    // Its delays fall off exponentially, with the mean path 4 V / A.
    CHECK_NEAR(link.delay_spread_ns / (4 * 64 / opening / speed_of_light * 1e9), 1, 0.1);
}

// Edges only move power about. A ray passes each of them many times before it finds the door.
BOOST_AUTO_TEST_CASE(all_the_power_and_no_more_leaves_a_metal_hall_with_posts_and_racks) {
    Random random(62);
    for (const double scattering : {0.0, 0.1, 0.6}) {
        const Scene scene =
            parse_scene(metal_hall(random, scattering, "[[7, 0], [12, 0], [12, 8], [0, 8], [0, 0], [5, 0]]"));
        const Site site(scene);
        const RandomWalk walk(Medium(site, scene.frequency));
        const ExactSet none;
        MastRays rays(site, scene.transmitters[0].position, {&scene.transmitters[0].antenna}, none, {}, 1e-9);
        const RaySource source = rays.unguided();
        constexpr int launches = 30000;
        std::array<double, 2> escaped{};  // by the number of edges
        walk.trace({source.purpose, 0, launches}, source.emit, source.rules, [&](const RayTree& tree) {
            for (const Ray& ray : tree.rays)
                escaped[ray.trail.counts.diffractions] += ray.pane == no_index ? ray.weight / launches : 0;
        });
        CHECK_NEAR(escaped[0] + escaped[1], 1, 0.03);
        BOOST_TEST(escaped[1] > 0.2);
    }
}

// Rough walls make its field diffuse, and then the level is Sabine's whatever stands in it.
BOOST_AUTO_TEST_CASE(posts_and_racks_leave_the_level_in_a_rough_metal_hall_as_it_was) {
    Random random(62);
    const std::string hall = metal_hall(random, 0.6, "[[0, 0], [12, 0], [12, 8], [0, 8], [0, 0]]") +
                             "  - {wall: [[4, 0], [7, 0]], base: 1, height: 2, material: open}\n"
                             "receivers: [{position: [10.5, 6.5, 2.6], antenna: {polarization: both}}]\n";
    CHECK_NEAR(link_of(hall + "propagation: {tolerance: 0.25}").incoherent_dbm,
               link_of(hall + "propagation: {tolerance: 0.25, diffraction: false}").incoherent_dbm, 0.5);
}

BOOST_AUTO_TEST_CASE(the_sectors_of_a_mast_get_from_their_shared_rays_what_each_gets_alone) {
    const Scene mast = parse_scene(corridor + R"(transmitters:
  - {position: [1, 1.4, 2.4], antenna: {type: sector, azimuth: 0}}
  - {position: [1, 1.4, 2.4], antenna: {type: sector, azimuth: 120, downtilt: 30, polarization: horizontal}}
  - {position: [1, 1.4, 2.4], antenna: {polarization: rhcp}}
receivers: [{position: [8.2, 8, 1.2]}]
propagation: {scattering: 0.3, tolerance: 0.25})");
    for (std::size_t i = 0; const Link& shared : compute_links(mast).links) {
        Scene alone = mast;
        alone.transmitters = {mast.transmitters[i++]};
        const Link own = link_of(alone);
        BOOST_TEST(own.remainder_dbm > own.incoherent_dbm - 3);
        CHECK_NEAR(shared.incoherent_dbm, own.incoherent_dbm, std::hypot(shared.error_db, own.error_db));
    }
}

// Degli-Esposti's model, integrated over the floor.
BOOST_AUTO_TEST_CASE(a_rough_floor_scatters_by_lamberts_law) {
    const Vec3 from{-1, 0, 1.5};
    const Vec3 to{2, 1, 1};
    const Link link = link_of(
        "frequency: 28 GHz\nmaterials: {rough: {like: metal, scattering: 0.8}}\n"
        "geometry: [{polygon: [[-20, -20, 0], [20, -20, 0], [20, 20, 0], [-20, 20, 0]], material: rough}]\n"
        "transmitters: [{position: [-1, 0, 1.5], power: 0}]\nreceivers: [{position: [2, 1, 1], antenna: {polarization: "
        "both}}]\npropagation: {diffraction: false, tolerance: 0.1}");
    double flux = 0;
    for (int i = -400; i < 400; ++i) {
        for (int j = -400; j < 400; ++j) {
            const Vec3 point{(i + 0.5) / 20, (j + 0.5) / 20, 0};
            flux +=
                from.z / std::pow(length(from - point), 3) * 0.64 / pi * to.z / std::pow(length(to - point), 3) / 400;
        }
    }
    CHECK_NEAR(link.remainder_dbm, friis_db(1, 28e9) + db(flux), 0.2);
    BOOST_REQUIRE(link.paths.size() == 2U);
    CHECK_NEAR(link.paths[1].power_dbm, friis_db(length(to - Vec3{-1, 0, -1.5}), 28e9) + db(0.36), 0.02);
}

// A mirror's narrow beam lands on one spot of a rough wall, which sends S^2 of it on by Lambert's law.
BOOST_AUTO_TEST_CASE(a_rough_wall_scatters_a_tiles_beam) {
    const Link link = link_of(
        "frequency: 28 GHz\npropagation: {diffraction: false, scattering: 1}\n"
        "geometry: [{wall: [[2, -4], [6, -4]], base: -2, height: 4, material: metal}]\n"
        "ris: [{position: [0, 0, 0], normal: [1, 0, 0], size: 0.5, profile: metal}]\n"
        "transmitters: [{position: [70, 70, 0], power: 0, antenna: {type: horn, beamwidth: 0.5, gain: 50, look_at: [0, "
        "0, 0]}}]\n"
        "receivers: [{position: [-3, 8, 0], antenna: {polarization: both}}]");
    const Vec3 way{-7, 12, 0};
    const double off_axis =
        std::pow(10, -1.2 * square(degrees(1 / 99.0) / 0.5) * (0.25 + 0.125) / 12);  // its mean loss
    const double caught = 1e5 * off_axis * 0.25 * std::sqrt(0.5) / (4 * pi * 9800);
    CHECK_NEAR(link.ris_dbm, friis_db(1, 28e9) + db(4 * caught * unit(way).y / dot(way, way)), 0.4);
}

BOOST_AUTO_TEST_CASE(the_remainder_is_reciprocal) {
    const std::string rough_metal =
        "frequency: 28 GHz\npropagation: {scattering: 0.6}\ngeometry:\n"
        "  - {wall: [[0, 0], [9, 0], [9, 6], [0, 6], [0, 0]], height: 6, material: metal}\n"
        "  - {wall: [[4, 0], [4, 4.5]], height: 6, material: metal}\n";
    for (const auto& [walls, end] : {std::pair{corridor, Vec3{8.2, 8, 1.2}}, {rough_metal, {7, 1.5, 2}}}) {
        const Link forward = link_of(walls + pair_of({1, 1.4, 2.4}, end));
        const Link backward = link_of(walls + pair_of(end, {1, 1.4, 2.4}));
        BOOST_TEST(forward.remainder_dbm > forward.incoherent_dbm - 5);
        BOOST_TEST(std::max(forward.error_db, backward.error_db) < 1);
        CHECK_NEAR(forward.incoherent_dbm, backward.incoherent_dbm, std::hypot(forward.error_db, backward.error_db));
    }
}

BOOST_AUTO_TEST_CASE(the_remainder_is_in_every_total_and_in_the_impulse_response) {
    const Scene scene = parse_scene("bandwidth: 100 MHz\n" + corridor +
                                    "transmitters: [{position: [1, 1.4, 2.4], power: 30}]\n"
                                    "receivers: [{position: [8.2, 8, 1.2], antenna: {polarization: both}}]");
    const LinkResults results = compute_links(scene, no_progress, 1);
    const Link& link = results.links[0];
    double taps = 0;
    for (const RemainderTap& tap : link.remainder) taps += from_db(tap.power_dbm);
    CHECK_NEAR(db(taps), link.remainder_dbm, 1e-9);
    CHECK_NEAR(link.quality->snr_db, link.incoherent_dbm - link.quality->noise_dbm, 1e-9);
    CHECK_NEAR(link.response[0].coherent_dbm, link.coherent_dbm, 1e-9);

    const ImpulseResponse response = impulse_response(scene, results);
    std::array<double, 3> moments{};
    for (std::size_t i = 0; i < response.gains.size(); ++i) {
        const double delay_ns = 1e9 * response.delays[i % response.delays.size()];
        for (int order = 0; order < 3; ++order)
            moments[order] += std::norm(response.gains[i]) * std::pow(delay_ns, order);
    }
    CHECK_NEAR(30 + db(moments[0]), link.incoherent_dbm, 0.1);
    CHECK_NEAR(std::sqrt(moments[2] / moments[0] - square(moments[1] / moments[0])) / link.delay_spread_ns, 1, 0.03);
}

BOOST_AUTO_TEST_CASE(rays_depend_on_neither_threads_nor_other_variants_nor_other_receivers) {
    Scene scene = parse_scene(corridor + corridor_tile + pair_of({1, 1.4, 2.4}, {}) +
                              "map: {area: [[7, 3], [10, 7]], cell: 0.25, height: 1.2}\n"
                              "propagation: {scattering: 0.3, tolerance: 1}");
    const std::array variants{Variant{"none"}, Variant{"own", scene.tiles}};
    const std::vector<PowerMap> maps = compute_maps(scene, variants, no_progress);
    {
        const auto limit = limit_threads(1);
        BOOST_TEST((compute_map(scene).layers == maps[1].layers));
    }
    Scene bare = scene;
    bare.tiles.clear();
    BOOST_TEST((compute_map(bare).layers == maps[0].layers));

    bare.receivers.clear();
    for (std::size_t cell = 0; cell < maps[0].classes.size(); cell += 5)
        bare.receivers.push_back({.position = scene.map->sample(cell, 0)});
    const std::vector<Link> links = compute_links(bare).links;
    std::size_t within = 0;
    for (std::size_t i = 0; i < links.size(); ++i) {
        within += std::abs(links[i].incoherent_dbm - maps[0][LayerId::power][5 * i]) <= maps[0][LayerId::error][5 * i]
                      ? 1
                      : 0;
    }
    BOOST_TEST(within >= links.size() * 9 / 10);
    bare.receivers = {bare.receivers[20]};
    BOOST_TEST(link_of(bare).incoherent_dbm == links[20].incoherent_dbm);
}

BOOST_AUTO_TEST_CASE(nothing_leaks_through_a_wall_into_the_cells_behind_it) {
    const PowerMap map = compute_map(parse_scene(
        "frequency: 3.5 GHz\npropagation: {scattering: 0.5, tolerance: 2}\ngeometry:\n" + box(8, 5, 3, "concrete") +
        "  - {wall: [[3.7, 0], [4.4, 5]], height: 3, material: metal}\n"
        "  - {wall: [[2, 2.5], [4.02, 2.5]], height: 2, material: metal}\n"
        "transmitters: [{position: [3, 1, 2]}]\nmap: {area: [[3, 0], [5, 5]], cell: 0.1, height: 0.3}"));
    for (std::size_t cell = 0; cell < map.classes.size(); ++cell) {
        const Vec2 centre = map.grid.centre(cell);
        if (std::abs(centre.x - 3.7 - 0.14 * centre.y) < 1e-3) continue;
        BOOST_TEST(std::isfinite(map[LayerId::power][cell]) == (centre.x < 3.7 + 0.14 * centre.y));
    }
}

BOOST_AUTO_TEST_CASE(a_limit_is_obeyed_and_what_it_leaves_out_is_said) {
    const std::string scene = corridor + pair_of({1, 1.4, 2.4}, {8.2, 8, 1.2});
    const Link whole = link_of(scene);
    const LinkResults limited = compute_links(parse_scene(scene + "propagation: {reflections: 2}"));
    for (const Path& path : limited.links[0].paths)
        BOOST_TEST(std::ranges::count(path.interactions, "reflection", &PathPoint::kind) <= 2);
    const std::string warning = joined(limited.warnings);
    check_mentions(warning, {"scene.yaml:7:", "'reflections: 2' makes the link too weak by about "});
    CHECK_NEAR(std::stod(warning.substr(warning.find("about ") + 6)),
               whole.incoherent_dbm - limited.links[0].incoherent_dbm, 2);

    check_mentions(joined(compute_links(parse_scene(scene + rays(0))).warnings), {"leaves the link without a path"});
    const std::string open = corridor + pair_of({1, 1.4, 2.4}, {4, 2, 1.2});
    BOOST_TEST(joined(compute_links(parse_scene(open + rays(4))).warnings) == "");
}

BOOST_AUTO_TEST_CASE(the_settings_are_checked) {
    const auto refusal = [](const std::string& settings) {
        return refusal_of("frequency: 3 GHz\npropagation: {" + settings + "}");
    };
    BOOST_TEST(refusal("reflections: auto, transmissions: Auto, diffractions: 1, tolerance: 0.2 dB, floor: -120 dBm") ==
               "");
    check_mentions(refusal("reflections: all"), {"scene.yaml:2:28", "auto"});
    check_mentions(refusal("diffractions: 1, diffraction: false"), {"contradicts"});
    check_mentions(refusal("tolerance: 0"), {"tolerance"});
    check_mentions(refusal("scattering: 1.2"), {"scattering"});
}

BOOST_AUTO_TEST_CASE(links_without_their_paths_have_the_same_totals) {
    const Scene scene = parse_scene(corridor + corridor_tile + pair_of({1, 1.4, 2.4}, {8.2, 8, 1.2}));
    const Link listed = link_of(scene);
    const Link bare = compute_links(scene, no_progress, 0, false).links[0];
    BOOST_TEST((bare.paths.empty() && bare.remainder.empty()));
    BOOST_TEST(bare.path_count == listed.paths.size());
    BOOST_TEST(bare.incoherent_dbm == listed.incoherent_dbm);
    BOOST_TEST(bare.delay_spread_ns == listed.delay_spread_ns);
}

BOOST_AUTO_TEST_SUITE_END()
