#include "scene/output/bistatic_files.hpp"
#include "scene/output/design_files.hpp"
#include "scene/patterns/designs.hpp"
#include "scene/patterns/sweeps.hpp"
#include "tests/scene/scenes.hpp"

using namespace risray;
using namespace risray::testing;

namespace {

std::string one_tile(const std::string& size, const std::string& profile) {
    return fmt::format(
        "frequency: 28 GHz\nris:\n  - {{name: p, position: [0, 0, 0], normal: [1, 0, 0], size: {}, profile: {}}}\n",
        size, profile);
}

std::string halves(const std::string& left, const std::string& right, const std::string& extra = "") {
    const auto half = [&](double y, const std::string& profile) {
        return fmt::format("  - {{position: [0, {}, 0], normal: [1, 0, 0], size: [0.05, 0.1], profile: {}{}}}\n", y,
                           profile, extra);
    };
    return "frequency: 28 GHz\nris:\n" + half(0.025, left) + half(-0.025, right);
}

const std::string to_rx = "{type: optimal, from: tx, to: rx}";

}  // namespace

BOOST_AUTO_TEST_SUITE(hardware_suite)

// Eight antennas a period with 2^b levels keep (sinc(pi / 2^b) / sinc(pi / 8))^2 of the ideal tile's power: -3.70,
// -0.69 and 0 dB.
BOOST_AUTO_TEST_CASE(elements_lose_what_their_bits_cost) {
    const std::string steering = "incidence: 0, reflection: 30";
    const std::string devices = pair_of({500, 0, 0}, {433.0127, -250, 0});
    const double ideal = link_of(one_tile("16 wavelengths", "{type: optimal, " + steering + "}") + devices).ris_dbm;
    for (const int bits : {1, 2, 3}) {
        const Link link = link_of(
            one_tile("16 wavelengths", fmt::format("{{type: elements, bits: {}, grid: [64, 2], {}}}", bits, steering)) +
            devices);
        CHECK_NEAR(link.ris_dbm - ideal, db(square(sinc(pi / (1 << bits)) / sinc(pi / 8))), 0.02);
    }
}

BOOST_AUTO_TEST_CASE(a_layout_runs_from_the_top_towards_y) {
    const Scratch scratch;
    const std::string states =
        "{type: elements, states: [{phase_deg: 180}, {magnitude_db: -200, phase_deg: 0}], layout: ";
    // Local y is -y in the scene, so the first column of the top row is at +y, +z.
    const std::string devices = pair_of({1, 0.15, 0.15}, {1.2, 0.15, 0.15});
    const double plate =
        link_of(
            "frequency: 28 GHz\nris: [{position: [0, 0.15, 0.15], normal: [1, 0, 0], size: 0.3, profile: metal}]\n" +
            devices)
            .ris_dbm;
    scratch.write("layout.csv", "Prototype 2\n0;1\n1;1\n");
    for (const char* layout : {"[[0, 1], [1, 1]]}", "layout.csv}"})
        CHECK_NEAR(link_of(scratch.scene(one_tile("0.6", states + layout) + devices)).ris_dbm, plate, 0.1);
    scratch.write("layout.csv", "#DIV/0!,1\n1,1\n");
    check_mentions(scratch.refusal(one_tile("0.6", states + "layout.csv}")), {"layout.csv:1", "is not a state"});
    check_mentions(refusal_of(one_tile("0.6", states + "[[0, 1], [2, 1]]}")), {"layout: 2 is above"});
}

BOOST_AUTO_TEST_CASE(states_come_from_touchstone_and_csv_files) {
    const Scratch scratch;
    scratch.write("on.s1p", "! measured\n# MHz S DB R 376.7\n27000 -2 170\n29000 -2 -150 ! wraps\n");
    scratch.write("states.csv",
                  "state,frequency_ghz,angle_deg,magnitude_db,phase_deg\n0,27,0,-2,170\n0,29,0,-2,210\n0,27,30,-9,0\n0,"
                  "29,30,-9,0\n");
    const std::string devices = pair_of({500, 0, 0}, {400, 0, 0});
    const auto scene = [&](const std::string& states) {
        return one_tile("0.1", "{type: elements, layout: [[0]], states: " + states + "}");
    };
    const Path metal = link_of(one_tile("0.1", "metal") + devices).paths.back();
    for (const char* states : {"[on.s1p]", "states.csv"}) {
        const Path path = link_of(scratch.scene(scene(states) + devices)).paths.back();
        CHECK_NEAR(path.power_dbm - metal.power_dbm, -2, 0.01);
        CHECK_NEAR(std::remainder(path.phase_deg - metal.phase_deg, 360), 10, 0.1);
    }
    check_mentions(joined(compute_links(scratch.scene(scene("states.csv") + pair_of({5, 5, 0}, {5, -5, 0}))).warnings),
                   {"does not cover"});
    scratch.write("on.s1p", "# GHz S RI\n3 1 0\n4 1 0\n");
    check_mentions(scratch.refusal(scene("[on.s1p]")), {"3 to 4 GHz, not 28 GHz"});
    scratch.write("states.csv", "state,magnitude_db,phase_deg\n1,0,0\n");
    check_mentions(scratch.refusal(scene("states.csv")), {"states.csv:1", "state 0 has no row"});
}

// A reactance of 50 ohm reflects j against 50 ohm, and (50j - eta) / (50j + eta) against free space.
BOOST_AUTO_TEST_CASE(touchstone_states_use_their_reference_and_both_ports) {
    const Scratch scratch;
    const auto turn_deg = [&](const std::string& keys, const std::string& polarization) {
        const std::string devices = pair_of({500, 0, 0}, {400, 0, 0}, polarization);
        const Path path =
            link_of(scratch.scene(one_tile("0.1", "{type: elements, layout: [[0]], " + keys + "}") + devices))
                .paths.back();
        return std::remainder(path.phase_deg - link_of(one_tile("0.1", "metal") + devices).paths.back().phase_deg + 180,
                              360);
    };
    scratch.write("a.s1p", "# GHz S RI R 50\n27 0 1\n29 0 1\n");
    CHECK_NEAR(turn_deg("states: [a.s1p]", "vertical"), 180 - 2 * degrees(std::atan(50 / free_space_impedance)), 0.1);
    CHECK_NEAR(turn_deg("states: [a.s1p], reference_impedance: 376.73", "vertical"), 90, 0.1);
    check_mentions(joined(scratch.scene(one_tile("0.1", "{type: elements, layout: [[0]], states: [a.s1p]}")).warnings),
                   {"50 ohm", "reference_impedance"});
    scratch.write("a.s2p", "# GHz S MA R 377\n27 1 40 0 0 0 0 1 -70\n29 1 40 0 0 0 0 1 -70\n");
    CHECK_NEAR(turn_deg("states: [a.s2p]", "vertical"), 40, 0.1);
    CHECK_NEAR(turn_deg("states: [a.s2p]", "horizontal"), -70, 0.1);
}

// In focus every point adds in phase, so the radar equation holds with each point's own distances and angles.
BOOST_AUTO_TEST_CASE(a_lens_regains_what_a_flat_gradient_loses) {
    const Vec3 source{5, 0, 0};
    const Vec3 target{3.5, 3.5, 0};
    const std::string devices = pair_of(source, target);
    double field = 0;
    for (int i = 0; i < 400; ++i) {
        const auto [row, column] = std::div(i, 20);
        const Vec3 point{0, (column - 9.5) / 40, (row - 9.5) / 40};
        field += std::sqrt(unit(source - point).x * unit(target - point).x) /
                 (length(source - point) * length(target - point)) / (1600 * 4 * pi);
    }
    const double lens = link_of(one_tile("0.5", "{type: optimal, from: tx, to: rx, focus: true}") + devices).ris_dbm;
    CHECK_NEAR(lens, db(square(field)), 0.05);
    BOOST_TEST(link_of(one_tile("0.5", to_rx) + devices).ris_dbm < lens - 15);
    // Four bits lose sinc^2(pi / 16).
    CHECK_NEAR(
        link_of(one_tile("0.5", "{type: elements, bits: 4, grid: [187, 60], from: tx, to: rx, focus: true}") + devices)
                .ris_dbm -
            lens,
        db(square(sinc(pi / 16))), 0.02);
}

BOOST_AUTO_TEST_CASE(the_halves_of_a_panel_act_as_one_tile) {
    const std::string devices = pair_of({20, 0, 0}, {16, -12, 0});
    for (const std::string profile :
         {"{type: optimal, from: tx, to: rx}", "{type: geometric, incidence: 0, reflection: 36.87}"}) {
        const Link whole = link_of(one_tile("0.1", profile) + devices);
        const Link panel = link_of(halves(profile, profile, ", panel: wall") + devices);
        BOOST_TEST(panel.paths.size() == whole.paths.size());
        CHECK_NEAR(panel.ris_dbm, whole.ris_dbm,
                   0.2);  // the profile's origin moves, and with it the specular side lobe
    }
}

// A fault from other simulators: two beams from one surface.
BOOST_AUTO_TEST_CASE(halves_steered_apart_each_give_six_decibels_less) {
    const std::string devices =
        "transmitters: [{name: tx, position: [20, 0, 0], power: 0}]\n"
        "receivers: [{name: rx, position: [19.537, 4.283, 0]}, {name: other, position: [19.537, -4.283, 0]}]\n";
    const Scene scene = parse_scene(halves(to_rx, "{type: optimal, from: tx, to: other}", ", panel: p") + devices);
    for (const Link& link : compute_links(scene).links) CHECK_NEAR(link.ris_dbm, -114.0 - 6.02, 0.2);
}

// A fault from other simulators: a table could not stand in for the tile.
BOOST_AUTO_TEST_CASE(a_table_of_a_tiles_own_pattern_reproduces_it) {
    const Scratch scratch;
    const std::string original = one_tile("0.1", "{type: optimal, incidence: 0, reflection: 6}");
    ResultFolder folder(scratch / ".");
    const Scene tile = parse_scene(original);
    write_bistatic_tables(tile, compute_patterns(tile), {}, folder);
    folder.commit();
    Scene table = scratch.scene(one_tile("0.1", "{type: table, file: p-table.csv}"));
    for (const auto& [source, target] :
         {std::pair{Vec3{20, 0, 0}, Vec3{19.89, -2.09, 0}}, {{20, 0.5, 0.3}, {19.8, -2.9, 0.1}}}) {
        const Scene scene = parse_scene(original + pair_of(source, target, "30"));
        table.transmitters = scene.transmitters;
        table.receivers = scene.receivers;
        CHECK_NEAR(link_of(table).ris_dbm, link_of(scene).ris_dbm, 0.1);
    }
    table.bandwidth = 2e9;
    BOOST_CHECK_THROW(compute_links(table, no_progress, 2), InputError);
}

BOOST_AUTO_TEST_CASE(a_tracking_tile_is_steered_for_each_receiver) {
    Scene scene = parse_scene(one_tile("0.2", "{type: cotangent, from: tx, to: [1, 1, 1], track: true}") +
                              pair_of({9, 1, 0}, {}));
    const std::vector<Vec3> targets{{4, -7, 1}, {3, 5, -2}};
    scene.receivers = {{"a", {}, targets[0]}, {"b", {}, targets[1]}};
    const std::vector<Link> links = compute_links(scene).links;
    for (std::size_t i = 0; i < 2; ++i) {
        CHECK_NEAR(
            links[i].ris_dbm,
            link_of(one_tile("0.2", "{type: cotangent, from: tx, to: rx}") + pair_of({9, 1, 0}, targets[i])).ris_dbm,
            1e-3);
    }
}

// The cotangent profile sends 4 cos / (1 + cos)^2 to its beam, and the geometric one cos. The value for 8 cells is
// from an independent model.
BOOST_AUTO_TEST_CASE(sweeps_follow_the_closed_forms) {
    const auto sweep = [](const char* type, const SweepRequest& request) {
        return compute_sweep(
                   parse_scene(one_tile("0.1", fmt::format("{{type: {}, incidence: 0, reflection: 70}}", type))),
                   request)
            .tiles[0];
    };
    const double cosine = std::cos(radians(40));
    CHECK_NEAR(sweep("cotangent", {SweepAxis::reflection, 40, 70, 2}).efficiency[0], 4 * cosine / square(1 + cosine),
               1e-9);
    CHECK_NEAR(sweep("geometric", {SweepAxis::reflection, 40, 70, 2}).efficiency[0], cosine, 1e-9);
    CHECK_NEAR(sweep("cotangent", {SweepAxis::cells, 7, 8}).efficiency[1], 0.355, 2e-3);
    CHECK_NEAR(sweep("cotangent", {SweepAxis::frequency, 26e9, 28e9, 2}).parasitic[0], 1,
               1e-9);  // the beam is past the horizon
}

BOOST_AUTO_TEST_CASE(a_design_can_be_pasted) {
    const std::string devices = pair_of({9, 1, 2}, {4, -7, -1});
    const Scene scene =
        parse_scene(one_tile("0.1", "{type: passive, from: tx, to: rx, cells: 3, resistance: 2}") + devices);
    std::string pasted =
        "frequency: 28 GHz\n" + devices + "ris:\n- position: [0, 0, 0]\n  normal: [1, 0, 0]\n  size: 0.1\n  ";
    for (const char c : to_text(compute_designs(scene, no_progress))) pasted += c == '\n' ? "\n  " : std::string(1, c);
    CHECK_NEAR(link_of(pasted).ris_dbm, link_of(scene).ris_dbm, 1e-3);
    check_mentions(refusal_of(one_tile("0.1", "{type: passive, incidence: 0, reflection: 70, split: {2: 50 %}}")),
                   {"order 2 does not propagate"});
}

BOOST_AUTO_TEST_SUITE_END()
