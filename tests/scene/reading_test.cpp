#include "scene/checks/inspection.hpp"
#include "scene/reading/text/csv.hpp"
#include "scene/reading/text/quantity.hpp"
#include "tests/scene/scenes.hpp"

using namespace risray;
using namespace risray::testing;
using namespace std::string_literals;

namespace {

const std::string head = "frequency: 3.5 GHz\n";

std::string as_utf16(const std::string& latin1, bool big_endian) {
    std::string bytes;
    for (const char c : latin1) bytes += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
    return bytes;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(reading_suite)

BOOST_AUTO_TEST_CASE(units_in_any_case_that_leaves_no_doubt) {
    BOOST_TEST(parse_quantity("3500mhz", Dimension::frequency) == 3.5e9);
    BOOST_TEST(parse_quantity("1 w", Dimension::power) == 30);
    BOOST_TEST(parse_quantity("\u221210\u00A0dBW", Dimension::power) == 20);
    BOOST_TEST(parse_quantity("010", Dimension::length) == 10);
    for (const char* text : {"1 MW", "1 m", "1,5", "nan", "1e999", "0 W", "", "--1"}) {
        BOOST_CHECK_THROW(parse_quantity(text, Dimension::power), std::invalid_argument);
    }
    BOOST_CHECK_THROW(parse_quantity("1 ms/m", Dimension::conductivity), std::invalid_argument);
}

BOOST_AUTO_TEST_CASE(files_as_people_save_them) {
    const std::string latin1 = "Frequency: 3.5 GHz\r\nreceivers:\r\n  - {Name: B\xFCro, position: [1, 2, 3]}\r\n";
    for (const std::string& bytes :
         {latin1, "\xFF\xFE" + as_utf16(latin1, false), "\xFE\xFF" + as_utf16(latin1, true), as_utf16(latin1, false),
          "\xEF\xBB\xBF" + head +
              "x-spot: &spot {position: [1, 2, 3], name: no}\rreceivers: [{<<: *spot, name: Büro}]\n---\n"}) {
        const Scene scene = parse_scene(bytes);
        BOOST_TEST(scene.receivers.at(0).name == "Büro");
        BOOST_TEST((scene.receivers[0].position == Vec3{1, 2, 3}));
    }
    check_mentions(joined(parse_scene(latin1).warnings), {"scene.yaml:3:", "Windows-1252"});
}

BOOST_AUTO_TEST_CASE(every_fault_is_reported_at_once_with_its_place) {
    const std::string refusal = refusal_of(head + R"(transmitters:
  - {name: ap, position: [0, .nan, 2], pwer: 30}
  - {name: ap, position: [0, 0, 2], power: 3 GHz}
geometry:
  - {wall: [[0, 0], [1, 0]], height: -3, material: concret}
  - {polygon: [[0, 0, 0], [1, 0, 0], [1, 1, 1], [0, 1, 0]], material: metal}
  - {building: [[0, 0], [4, 3], [4, 0], [0, 4]], height: 3, material: brick}
ris: [{position: [1, 1, 1], normal: [1, 0, 0], size: 1, profile: {type: optimal, from: [5, 0, 0], to: app}}]
frequency: 28 GHz
)");
    check_mentions(refusal, {":3:30: position", ":3:40: unknown key 'pwer'; did you mean 'power'?",
                             ":4:12: the name 'ap' is already used on line 3", ":4:44: power: 'GHz' is not a unit",
                             ":6:38: height", "did you mean 'concrete'?",
                             ":7:15: polygon: the corners are not in one plane", ":8:16: building: the outline crosses",
                             "named 'app'; did you mean 'ap'?", ":10:1: 'frequency' is already given on line 1"});
}

BOOST_AUTO_TEST_CASE(ambiguous_and_malformed_files_name_the_cause) {
    check_mentions(refusal_of("frequency: 28"), {"frequency", "GHz"});
    check_mentions(refusal_of("frequency: 3,5 GHz"), {"decimal point"});
    check_mentions(refusal_of(head + "receivers: [{position: [1,5, 2, 3]}]"), {"not a comma"});
    check_mentions(refusal_of(head + "---\n" + head), {":3:", "second YAML document"});
    check_mentions(refusal_of(head + "map: [1, 2"), {"not valid YAML"});
    check_mentions(refusal_of("version: 2\nnew_key: 1"), {"newer"});
    check_mentions(refusal_of(""), {"empty"});
    check_mentions(refusal_of("\x01\x02\0\0\0"s), {"not text"});
    check_mentions(refusal_of("PK\x03\x04\0\0\0"s), {"ZIP archive"});
    check_mentions(refusal_of(head + "receivers: [{name: \"a\\e[2J\", position: [0, 0, 0]}]"), {"control characters"});
}

BOOST_AUTO_TEST_CASE(limits_refuse_before_taking_memory) {
    std::string bomb = head + "x-0: &a0 [1, 1, 1, 1, 1, 1, 1, 1, 1, 1]\n";
    for (int i = 1; i < 12; ++i)
        bomb += fmt::format("x-{0}: &a{0} [*a{1}, *a{1}, *a{1}, *a{1}, *a{1}, *a{1}, *a{1}, *a{1}]\n", i, i - 1);
    check_mentions(refusal_of(bomb), {"aliases expanded"});
    check_mentions(refusal_of(head + "map: &a {area: *a}"), {"alias refers"});
    check_mentions(refusal_of(head + "map: " + std::string(500, '[') + std::string(500, ']')), {"nesting"});
    check_mentions(refusal_of(head + "map: {area: [[0, 0], [1e5, 1e5]], cell: 1 mm}"), {"cell", "limit"});
    check_mentions(refusal_of(head + "propagation: {reflections: 100}"), {"limit of 12"});
    check_mentions(refusal_of(head + "ris: [{position: [0, 0, 0], normal: [1, 0, 0], size: 1, profile: {type: cells, "
                                     "period: 18, reactance: [1]}}]"),
                   {"50 wavelengths"});
}

BOOST_AUTO_TEST_CASE(csv_dialects_give_one_table) {
    for (const char* text : {"a,b\n1.5,-2\n", "My data, 2nd run\n\nA (m);B;\n1,5;-2;\n;;\n",
                             "sep=\t\n\"b\"\t a_mm \n-2\t\"1,5\"", "# note\na,note,b\n1.5,\"x,\"\"\ny\",-2"}) {
        const CsvTable table(text, Location::in("t.csv"), {{"a"}, {"b"}});
        BOOST_TEST(table.size() == 1U);
        BOOST_TEST(table.number(0, table.column({"a"})) == 1.5);
        BOOST_TEST(table.number(0, table.column({"b"})) == -2);
    }
    const CsvTable split("a,b\n1,5,2\n", Location::in("t.csv"), {{"a"}});
    BOOST_CHECK_THROW(split.number(0, split.column({"a"})), InputError);
}

BOOST_AUTO_TEST_CASE(a_material_beyond_its_range_runs_and_warns_where_it_matters) {
    const auto wall_at = [](const std::string& frequency, const std::string& material) {
        return "frequency: " + frequency + "\ngeometry: [{wall: [[0, 0], [1, 0]], height: 1, material: " + material +
               "}]\n";
    };
    const Scene near = parse_scene(wall_at("900 MHz", "concrete"));
    CHECK_NEAR(near.objects[0].material.conductivity.at(9e8), 0.0462 * std::pow(0.9, 0.7822),
               1e-9);  // ITU-R P.2040, table 3
    BOOST_TEST(near.warnings.empty());
    BOOST_TEST(parse_scene(wall_at("300 GHz", "metal")).warnings.empty());
    check_mentions(joined(parse_scene(wall_at("100 MHz", "concrete")).warnings), {"extrapolated", "permittivity"});
    check_mentions(refusal_of(wall_at("900 MHz", "wet_ground")), {"1 to 10 GHz", "P.527"});
}

// Topp, Davis and Annan (1980) fitted this to many soils, below 1 GHz. A texture moves it by some tens of per cent.
BOOST_AUTO_TEST_CASE(a_soil_follows_its_moisture) {
    for (const double m : {0.1, 0.2, 0.35}) {
        const Scene scene =
            parse_scene(fmt::format("frequency: 900 MHz\nmaterials: {{loam: {{soil: {{moisture: {}}}}}}}\n"
                                    "geometry: [{{wall: [[0, 0], [1, 0]], height: 1, material: loam}}]",
                                    m));
        const Complex permittivity = scene.objects[0].material.complex_permittivity(9e8);
        CHECK_NEAR(permittivity.real() / (3.03 + 9.3 * m + 146 * m * m - 76.7 * m * m * m), 1, 0.25);
        BOOST_TEST(permittivity.imag() < 0);
    }
}

BOOST_AUTO_TEST_CASE(likely_slips_draw_warnings) {
    const std::string scene =
        head + "geometry: [{building: [[0, 0], [9, 0], [9, 9], [0, 9]], height: 9, material: brick}]\n";
    const auto tile_at = [&](double x) {
        return joined(inspect(parse_scene(
            scene + fmt::format("ris: [{{position: [{}, 4, 4], normal: [1, 0, 0], size: 1, profile: metal}}]", x))));
    };
    check_mentions(joined(inspect(parse_scene(scene + pair_of({4, 4, 2}, {12, 4, 2})))),
                   {"'tx' is inside the building"});
    check_mentions(joined(inspect(parse_scene(scene + pair_of({12, 4, 2}, {9, 4, 2})))), {"'rx' lies in"});
    BOOST_TEST(joined(inspect(parse_scene(scene + pair_of({4, 4, 2}, {7, 4, 2})))) == "");
    check_mentions(tile_at(8.95), {"buried"});
    check_mentions(tile_at(0), {"faces the inside"});
    BOOST_TEST(tile_at(9) == "");
}

BOOST_AUTO_TEST_SUITE_END()
