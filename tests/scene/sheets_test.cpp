// Tiles that transmit, cells that focus and track, and the profiles' readers.
#include "tests/scene/scenes.hpp"

using namespace risray;
using namespace risray::testing;

namespace {

const std::string header = "frequency: 28 GHz\n";
const std::string wall_corners = "polygon: [[0, -20, -20], [0, 20, -20], [0, 20, 20], [0, -20, 20]]";

std::string grating_over(const char* second_sheet) {
    return fmt::format(
        "{{type: layers, period: 16 mm, layers: [{{reactance: [-180, -420, -900]}}, "
        "{{permittivity: 3.55, thickness: 0.8 mm}}, {{reactance: {}}}]}}",
        second_sheet);
}

const std::string grating = grating_over("[-400, -2000]");

std::string tile_of(const std::string& profile, double size = 0.3) {
    return fmt::format("ris: [{{name: t, position: [0, 0, 0], normal: [1, 0, 0], size: {}, profile: {}}}]\n", size,
                       profile);
}

double by_the_tile(const std::string& profile, const Vec3& from, const Vec3& to, double size = 0.3) {
    return link_of(header + pair_of(from, to) + tile_of(profile, size)).ris_dbm;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(sheets_suite)

// From an independent brute-force model.
BOOST_AUTO_TEST_CASE(a_wave_goes_through_a_resistive_sheet_and_around_it) {
    const Link link = link_of(header + pair_of({20, 0, 0}, {-30, 0, 0}) +
                              tile_of("{type: layers, layers: [{reactance: 0, resistance: 150}]}", 0.8));
    CHECK_NEAR(link.coherent_dbm, -100.62, 0.1);
    CHECK_NEAR(link.incoherent_dbm, link.coherent_dbm, 1e-6);
}

// The shadow is Kirchhoff's integral to 2 % of the ray's field, which is 0.17 dB.
BOOST_AUTO_TEST_CASE(a_tile_of_its_walls_own_glass_changes_nothing) {
    const std::string wall = "materials: {pane: {permittivity: 6.3, conductivity: 0, thickness: 3 mm}}\ngeometry: [{" +
                             wall_corners + ", material: pane}]\n" + rays(1, 1);
    const std::string tile = tile_of("{type: layers, layers: [{permittivity: 6.3, thickness: 3 mm}]}");
    for (const double from : {4.0, -4.0}) {
        for (const double to : {6.0, -6.0}) {
            const std::string scene = header + pair_of({from, -2, 0.4}, {to, 3, -0.6}) + wall;
            const Link bare = link_of(scene);
            const Link tiled = link_of(scene + tile);
            BOOST_TEST(tiled.ris_dbm > bare.incoherent_dbm - 15);
            CHECK_NEAR(tiled.coherent_dbm, bare.coherent_dbm, 0.2);
            CHECK_NEAR(tiled.incoherent_dbm, bare.incoherent_dbm, 0.2);
        }
    }
}

// Far away, an opening of area S passes (S cos / 4 pi r1 r2)^2.
BOOST_AUTO_TEST_CASE(a_clear_tile_is_an_opening_in_an_opaque_wall) {
    const std::string wall = "geometry: [{" + wall_corners + ", material: metal}]\n" + rays(1);
    const std::string air = tile_of("{type: layers, layers: [{permittivity: 1, thickness: 1 mm}]}", 0.1);
    const Link link = link_of(header + pair_of({-24, -18, 0}, {32, 24, 0}) + wall + air);
    CHECK_NEAR(link.coherent_dbm, db(square(0.01 * 0.8 / (4 * pi * 30 * 40))), 0.02);
}

// Physical optics is reciprocal in a beam, once the tile is so large that the other orders' side lobes are weak there.
BOOST_AUTO_TEST_CASE(a_refracted_link_is_reciprocal) {
    const Vec3 front{50, 0, 0};
    const Vec3 behind{-44.6, 40.15, 0};  // at asin(10.7 / 16)
    CHECK_NEAR(by_the_tile(grating, front, behind, 0.6), by_the_tile(grating, behind, front, 0.6), 0.2);
    BOOST_TEST(by_the_tile(grating, front, behind, 0.6) > by_the_tile(grating, front, {-56, 22, 0}, 0.6) + 15);
}

// With the heavier sheet, the board guides order 2, and a link this near differs by 4 dB from its reverse.
BOOST_AUTO_TEST_CASE(a_sharp_resonance_is_warned_of) {
    const auto warnings = [](const std::string& profile) {
        return joined(compute_links(parse_scene(header + pair_of({5, 0, 0}, {-4.46, 4.015, 0}) + tile_of(profile, 0.6)))
                          .warnings);
    };
    check_mentions(warnings(grating_over("[-90, -700]")), {"'t' resonates"});
    BOOST_TEST(warnings(grating).empty());
}

BOOST_AUTO_TEST_CASE(rays_carry_a_windows_deep_paths) {
    const std::string room =
        header + "geometry: [{wall: [[0, -3], [-6, -3], [-6, 3], [0, 3], [0, -3]], height: 3, material: concrete}]\n" +
        "ris: [{position: [0, 0, 1.5], normal: [1, 0, 0], size: 0.1, profile: " + grating + "}]\n" +
        pair_of({30, 0, 1.5}, {-2, 0.6, 1.5});
    const Link listed = link_of(room + rays(9));
    const Link launched = link_of(room + "propagation: {diffraction: false, floor: -250}");
    BOOST_TEST(launched.remainder_dbm > launched.ris_dbm - 30);
    CHECK_NEAR(launched.ris_dbm, listed.ris_dbm, 0.5);
}

// A lens's gain is that of the ideal one times its cells' efficiency, which the same cells show far away.
BOOST_AUTO_TEST_CASE(cells_focus) {
    const auto gain_over_the_ideal = [](const std::string& profile, double scale) {
        const auto power = [&](const std::string& type) {
            return by_the_tile("{from: tx, to: rx, focus: true, " + type + "}", scale * Vec3{3, -0.5, 0},
                               scale * Vec3{2, 2, 0});
        };
        return power(profile) - power("type: optimal");
    };
    for (const char* profile : {"type: cotangent, cells: 6", "type: passive, resistance: 3"})
        CHECK_NEAR(gain_over_the_ideal(profile, 1), gain_over_the_ideal(profile, 100), 0.5);
    CHECK_NEAR(gain_over_the_ideal("type: passive", 1), 0, 0.5);
}

BOOST_AUTO_TEST_CASE(cells_that_track_are_as_good_as_those_designed_for_each_receiver) {
    const Vec3 source{20, -4, 0};
    for (const char* type : {"type: cotangent, cells: 6", "type: passive, cells: 6"}) {
        const std::string tracking = fmt::format("{{{}, from: tx, to: [10, 10, 0], track: true}}", type);
        for (const Vec3& target : {Vec3{8, 15, 0}, {12, -9, 3}}) {
            CHECK_NEAR(by_the_tile(tracking, source, target, 0.1),
                       by_the_tile(fmt::format("{{{}, from: tx, to: rx}}", type), source, target, 0.1), 0.3);
        }
        const Vec3 mirrored{20, 4, 0};  // which no period can serve
        CHECK_NEAR(by_the_tile(tracking, source, mirrored, 0.1), by_the_tile("metal", source, mirrored, 0.1), 1.5);
    }
}

BOOST_AUTO_TEST_CASE(the_passive_tiles_of_a_panel_arrive_in_phase) {
    std::string tiles = "ris:\n";
    for (const double y : {-0.3, 0.0, 0.3}) {
        tiles += fmt::format(
            "- {{position: [0, {}, 0], normal: [1, 0, 0], size: 0.1, panel: p, profile: {{type: passive, "
            "cells: 4, from: tx, to: rx}}}}\n",
            y);
    }
    const double one = by_the_tile("{type: passive, cells: 4, from: tx, to: rx}", {10, -2, 0}, {6, 8, 0}, 0.1);
    CHECK_NEAR(link_of(header + pair_of({10, -2, 0}, {6, 8, 0}) + tiles).ris_dbm, one + db(9), 0.2);
}

BOOST_AUTO_TEST_CASE(a_file_of_samples_may_start_anywhere_and_close_its_period) {
    const auto z = [](double mm) { return Complex{12, 320 + 200 * std::sin(2 * pi * mm / 16)}; };
    const Scratch folder;
    std::string csv = "y (mm);R (ohm);X (kohm)\n";
    for (int mm = 1; mm <= 17; mm += 2) csv += fmt::format("{};12;{}\n", mm, z(mm).imag() / 1e3);
    folder.write("z.csv", csv);
    const Scene scene = folder.scene(header + tile_of("{type: impedance, period: 16 mm, file: z.csv}"));
    BOOST_TEST(joined(scene.warnings).empty());
    for (const double mm : {0.0, 4.5, 11.0})
        CHECK_NEAR(std::abs(scene.tiles[0].surface->summary().impedance(mm / 16) - z(mm)), 0, 1e-9);
    check_mentions(folder.refusal(header + tile_of("{type: impedance, period: 19 mm, file: z.csv}")),
                   {"z.csv:", "period"});
}

BOOST_AUTO_TEST_CASE(slips_in_a_profile_are_named) {
    const auto refusal = [](const std::string& profile) { return refusal_of(header + tile_of(profile)); };
    check_mentions(refusal("{type: layers, layers: [{permittivity: 3, thickness: 0.8}]}"), {"0.8 mm"});
    check_mentions(refusal("{type: layers, layers: [ground, {reactance: 1}]}"), {"'ground' last"});
    check_mentions(refusal("{type: layers, layers: [{reactance: 1}, ground]}"), {"dielectric between"});
    check_mentions(refusal("{type: layers, layers: [{reactance: [1, 2]}]}"), {"period"});
    check_mentions(refusal("{type: layers, layers: [sheet]}"), {"passive"});
    check_mentions(refusal("{type: passive, incidence: 0, refraction: 40}"), {"without a ground"});
    check_mentions(refusal("{type: passive, from: [1, 0, 0], to: [1, 1, 0], track: true, split: {1: 1}}"), {"follows"});
    const std::string steps =
        "{type: impedance, period: 0.02, reactance: [1, 1, 1, 1, 1, 1, -400, -400, -400, -400, -400, -400]}";
    check_mentions(joined(parse_scene(header + tile_of(steps)).warnings), {"rings", "type: cells"});
}

BOOST_AUTO_TEST_SUITE_END()
