// Printed cells in scenes, and what tiles say of their power.
#include "scene/patterns/designs.hpp"
#include "scene/patterns/patterns.hpp"
#include "scene/patterns/sweeps.hpp"
#include "tests/scene/scenes.hpp"

using namespace risray;
using namespace risray::testing;

namespace {

const std::string drawing =
    "pitch: 2.85 mm, board: {permittivity: 3.55, loss_tangent: 0.0027, thickness: 0.813 mm},\n"
    "      copper: [{x: [-1.3 mm, -0.15 mm], y: [-1.2 mm, 1.2 mm]}, {x: [0.15 mm, 1.3 mm], y: [-1.2 mm, 1.2 mm]}],\n";
const std::string diode = "      loads: [{x: [-0.15 mm, 0.15 mm], y: [-0.1 mm, 0.1 mm], along: x}]";
const std::string pin = "states: [{resistance: 1, capacitance: 42 fF}, {resistance: 1, inductance: 0.34 nH}]";

std::string board(const std::string& keys) { return "{type: elements, cell: {" + drawing + diode + "}, " + keys + "}"; }

std::string tile_of(const std::string& profile, const std::string& size = "0.057") {
    return fmt::format(
        "frequency: 28 GHz\nris:\n  - {{name: p, position: [0, 0, 0], normal: [1, 0, 0], size: {}, profile: {}}}\n",
        size, profile);
}

TilePattern pattern_of(const Scene& scene, const PatternRequest& request = {}) {
    PatternResults results = compute_patterns(scene, request);
    add_balances(scene, results);
    return results.patterns[0];
}

Complex mirrored_by(const Scene& scene) { return scene.tiles[0].surface->scatter({}).far_field({0, 0, 1}).x; }

}  // namespace

BOOST_AUTO_TEST_SUITE(printed_suite)

// 2 ohm and 0.1 pF in series are 2 - 56.84j ohm at 28 GHz. The files hold that against 50 ohm.
BOOST_AUTO_TEST_CASE(a_load_is_the_same_as_parts_as_a_touchstone_file_and_as_a_varactor) {
    const Scratch scratch;
    const Complex z = SeriesLoad{2, 0, 0.1e-12}.impedance(28e9) / 50.0;
    const auto write = [&](const char* name, const std::vector<Complex>& entries) {
        std::string row;
        for (const Complex entry : entries) row += fmt::format(" {} {}", entry.real(), entry.imag());
        scratch.write(name, "# GHz S RI R 50\n27" + row + "\n29" + row + "\n");
    };
    write("end.s1p", {(z - 1.0) / (z + 1.0)});
    write("series.s2p", {z / (z + 2.0), 2.0 / (z + 2.0), 2.0 / (z + 2.0), z / (z + 2.0)});
    write("shunt.s2p", {-1.0 / (2.0 * z + 1.0), z / (z + 0.5), z / (z + 0.5), -1.0 / (2.0 * z + 1.0)});
    scratch.write("diode.csv", "Bias (V);Capacitance (pF)\n0;0,4\n10;0,025\n");
    const auto with = [&](const std::string& states) {
        return tile_of(board("layout: [[0]], states: " + states), "2.85 mm");
    };
    const Complex typed = mirrored_by(parse_scene(with("[{resistance: 2, capacitance: 0.1 pF}]")));
    for (const char* states :
         {"[end.s1p]", "[series.s2p]", "[[shunt.s2p]]", "{varactor: diode.csv, voltages: [5], resistance: 2}",
          "{varactor: [[3 V, 100 fF], [0, 1 pF]], resistance: 2}"})
        CHECK_NEAR(std::abs(mirrored_by(scratch.scene(with(states))) / typed - 1.0), 0, 1e-4);
    check_mentions(scratch.refusal(with("{varactor: diode.csv, voltages: [12]}")), {"covers 0 to 10 V"});
    check_mentions(scratch.refusal(with("[{capacitance: 0.2}]")), {"farads"});
    check_mentions(scratch.refusal(with("[{phase_deg: 90}]")), {"'resistance'"});
}

BOOST_AUTO_TEST_CASE(a_cell_that_cannot_be_solved_gets_its_place) {
    const std::string stray = "      loads: [{x: [-0.15 mm, 0.15 mm], y: [1.25 mm, 1.4 mm], along: x}]";
    check_mentions(refusal_of(tile_of("{type: elements, layout: [[0]], " + pin + ", cell: {" + drawing + stray + "}}")),
                   {":5:15", "must touch copper"});
    check_mentions(refusal_of(tile_of(board(pin + ", layout: [[0, 1]]"), "3 mm")), {"larger than the tile"});
    check_mentions(refusal_of(tile_of(board(pin + ", layout: {x: [[0]], y: [[1]]}"))), {"loads along both"});
    check_mentions(refusal_of(tile_of(board("bits: 1, incidence: 0, reflection: 40"))), {"impedances"});
    check_mentions(joined(parse_scene(tile_of(board(pin + ", layout: [[0]]"))).warnings), {"bare"});
    const Scene crossed =
        parse_scene(tile_of(board(pin + ", from: tx, to: rx")) + pair_of({5, 0, 0}, {4, 3, 0}, "horizontal"));
    check_mentions(joined(compute_links(crossed).warnings), {"nearly a mirror"});
}

BOOST_AUTO_TEST_CASE(printed_halves_of_a_panel_act_as_one_tile) {
    const std::string devices = pair_of({20, 0, 0}, {16, -12, 0});
    const std::string profile = board(pin + ", from: tx, to: rx");
    std::string halves = "frequency: 28 GHz\nris:\n";
    for (const double y : {-0.057, 0.057})
        halves += fmt::format(
            "  - {{position: [0, {}, 0], normal: [1, 0, 0], size: [0.114, 0.057], panel: a, profile: {}}}\n", y,
            profile);
    CHECK_NEAR(link_of(halves + devices).ris_dbm, link_of(tile_of(profile, "[0.228, 0.057]") + devices).ris_dbm, 0.6);
}

// Far apart, two tiles are two radar equations in a row.
BOOST_AUTO_TEST_CASE(two_printed_tiles_in_a_row_multiply) {
    const Vec3 a{6, 0, 0};
    const Vec3 b{4, 4, 0};
    const Vec3 c{-2, 4, 0};
    const auto tile = [&](const char* name, const char* place, const std::string& from, const std::string& to) {
        return fmt::format("  - {{name: {}, {}, size: 0.057, profile: {}}}\n", name, place,
                           board(pin + ", from: " + from + ", to: " + to));
    };
    const std::string start = "frequency: 28 GHz\nris:\n";
    const std::string one = tile("one", "position: [0, 0, 0], normal: [1, 0, 0]", yaml(a), yaml(b));
    const std::string two = tile("two", "position: [4, 4, 0], normal: [-1, 0, 0]", "[0, 0, 0]", yaml(c));
    const auto over_both = [&](const Vec3& from, const Vec3& to) {
        const Link link = link_of(start + one + two + pair_of(from, to) + "propagation: {tiles: 2}\n");
        const auto is_it = [](const Path& path) {
            return path.interactions.size() == 2 && path.interactions[0].name != path.interactions[1].name;
        };
        return std::ranges::find_if(link.paths, is_it)->power_dbm;
    };
    const double hop = db(square(speed_of_light / 28e9 / (4 * pi * length(b))));
    CHECK_NEAR(over_both(a, c),
               link_of(start + one + pair_of(a, b)).ris_dbm + link_of(start + two + pair_of({}, c)).ris_dbm - hop, 0.1);
}

BOOST_AUTO_TEST_CASE(the_printed_balance_is_the_patterns_integral) {
    const TilePattern printed =
        pattern_of(parse_scene(tile_of(board(pin + ", incidence: 0, reflection: 40"), "0.114")));
    const ElementBalance& parts = printed.balance.elements.value();
    CHECK_NEAR(printed.balance.radiated, printed.scattering.reflected_fraction, 1e-9);
    CHECK_NEAR(printed.balance.unaccounted(), 0.02, 0.03);
    CHECK_NEAR(parts.beam_direction->y, std::sin(radians(40)), 1e-9);
    BOOST_TEST(parts.beam > 0.5);
    CHECK_NEAR(std::abs(printed.cell->curves[1].by_frequency[15] - printed.cell->curves[1].by_angle_in_tm[0]), 0, 2e-3);

    // Quarter-wave elements in turn put all their power beyond the horizon, but for that of the rim.
    const std::string lost = "{type: elements, bits: 1, layout: [[0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1]]}";
    BOOST_TEST(pattern_of(parse_scene(tile_of(lost, "4 wavelengths"))).balance.unaccounted() > 0.97);

    // A plate of 20 wavelengths loses under 2 % past the horizon, and the geometric profile absorbs 1 - cos.
    CHECK_NEAR(pattern_of(parse_scene(tile_of("metal", "20 wavelengths"))).balance.radiated, 0.99, 0.01);
    const PowerBalance lossy =
        pattern_of(parse_scene(tile_of("{type: geometric, incidence: 0, reflection: 40}", "0.3"))).balance;
    CHECK_NEAR(lossy.absorbed.value(), 1 - std::cos(radians(40)), 1e-9);
    CHECK_NEAR(lossy.unaccounted(), 0, 0.02);
}

BOOST_AUTO_TEST_CASE(a_sweep_calls_only_radiated_power_parasitic) {
    const Scene scene =
        parse_scene(tile_of("{type: elements, bits: 1, incidence: -40, reflection: 50, grid: [40, 20]}", "0.107"));
    const SweepSeries series = compute_sweep(scene, {SweepAxis::incidence, -40, 0, 1}).tiles[0];
    CHECK_NEAR(series.efficiency[0] + series.parasitic[0], pattern_of(scene).balance.radiated, 1e-9);
    BOOST_TEST(series.efficiency[0] + series.parasitic[0] < 0.7);
    check_mentions(joined(scene.warnings), {"lossless"});
}

BOOST_AUTO_TEST_CASE(a_table_of_states_holds_angle_polarization_and_phases_in_pi) {
    const Scratch scratch;
    scratch.write("states.csv",
                  "state,polarization,angle_deg,magnitude_db,phase "
                  "(pi)\n0,TE,0,0,0\n0,TE,60,0,0.5\n0,TM,0,0,1\n0,TM,60,-6,0.5\n");
    const Scene scene = scratch.scene(tile_of("{type: elements, layout: [[0]], states: states.csv}"));
    const Scene metal = parse_scene(tile_of("metal"));
    for (const auto& [polarization, expected] :
         {std::pair(Polarization::te, lag(-pi / 4)), {Polarization::tm, 0.7506 * lag(-0.75 * pi)}}) {
        const auto field_of = [&, kind = polarization](const Scene& own) {
            return own.tiles[0].surface->scatter({radians(30), 0, kind}).far_field({0, 0.5, std::sqrt(0.75)});
        };
        CHECK_NEAR(
            std::sqrt(squared_norm(field_of(scene) + expected * field_of(metal)) / squared_norm(field_of(metal))), 0,
            2e-3);
    }
    scratch.write("states.csv", "state,polarization,magnitude_db,phase_deg\n0,TE,0,0\n1,TE,0,180\n0,TM,0,0\n");
    check_mentions(scratch.refusal(tile_of("{type: elements, layout: [[0]], states: states.csv}")),
                   {"state 1 has no row in tm"});
}

BOOST_AUTO_TEST_CASE(a_board_with_given_states_gets_no_free_copper) {
    const DesignResults results = compute_designs(
        parse_scene(tile_of("{type: passive, incidence: 0, reflection: 70, cells: 4, reactances: [-100, -900], layers: "
                            "[sheet, {permittivity: 3.55, thickness: 0.813 mm}, ground]}")),
        no_progress);
    BOOST_TEST(!results.passive[0].copper);
    check_mentions(joined(results.warnings), {"no copper", "its states"});
}

// At its design angle the cotangent is exact in TE, and only TM does not settle.
BOOST_AUTO_TEST_CASE(the_cotangent_warns_only_of_the_polarization_that_does_not_settle) {
    const std::string tile = tile_of("{type: cotangent, incidence: -45, reflection: 52.5}", "0.1");
    BOOST_TEST(joined(compute_patterns(parse_scene(tile)).warnings).empty());
    BOOST_TEST(
        joined(compute_links(parse_scene(tile + pair_of({14.14, -14.14, 0}, {12.18, -15.87, 0}))).warnings).empty());
    check_mentions(joined(compute_patterns(parse_scene(tile), {.polarization = Polarization::tm}).warnings),
                   {"do not settle"});
}

BOOST_AUTO_TEST_SUITE_END()
