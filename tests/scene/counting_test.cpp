// Which cells a map's figures are about.
#include "scene/checks/inspection.hpp"
#include "scene/maps/maps.hpp"
#include "scene/results/statistics.hpp"
#include "tests/scene/scenes.hpp"

using namespace risray;
using namespace risray::testing;

namespace {

const std::string a_room =
    "frequency: 28 GHz\ngeometry: [{building: [[0, 0], [12, 0], [12, 8], [0, 8]], height: 3, material: concrete}]\n" +
    rays(0);

std::string lit_from(const Vec3& position) { return "transmitters: [{position: " + yaml(position) + "}]\n"; }

MapSummary summary(const Scene& scene) { return summary_of(compute_map(scene), scene); }

std::string shape(const std::string& type, const Vec3& centre, const Vec3& half) {
    return fmt::format(
        "<shape type='{}'><transform name='to_world'><scale x='{}' y='{}' z='{}'/><translate x='{}' y='{}' "
        "z='{}'/></transform></shape>",
        type, half.x, half.y, half.z, centre.x, centre.y, centre.z);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(counting_suite)

// In a closed room without echoes, every cell inside has a path and none outside.
BOOST_AUTO_TEST_CASE(no_cell_size_flips_a_room) {
    for (const std::string area : {"[[0, 0], [12, 8]]", "[[-0.3, -0.3], [12.3, 8.3]]", "[[-4, -4], [16, 12]]"}) {
        for (const double cell : {0.25, 0.5, 0.7, 0.9, 1.3, 2.9}) {
            const Scene scene =
                parse_scene(a_room + lit_from({2, 2, 2}) + fmt::format("map: {{area: {}, cell: {}}}", area, cell));
            BOOST_TEST(summary(scene).reached_fraction == 1, area << " in cells of " << cell);
            BOOST_TEST(joined(inspect(scene)) == "");
        }
    }
}

BOOST_AUTO_TEST_CASE(a_street_counts_its_outdoors_and_a_region_may_be_a_room) {
    const std::string street =
        a_room + lit_from({-5, 4, 2}) + "regions: [{name: room, area: [[-0.1, -0.1], [12.1, 8.1]]}]\n";
    for (const double cell : {0.5, 0.7, 1.1}) {
        const Scene scene = parse_scene(street + fmt::format("map: {{area: [[-10, -10], [20, 20]], cell: {}}}", cell));
        const PowerMap map = compute_map(scene);
        BOOST_TEST(!summary_of(map, scene).counts_indoors);
        CHECK_NEAR(square(cell) * static_cast<double>(map.counted_cells(scene.regions[0].outline).size()), 96,
                   20 * cell);
    }
    BOOST_TEST(
        summary(parse_scene(street + "map: {area: [[-10, -10], [20, 20]], cell: 1, count: indoors}")).counted_cells ==
        96U);
    check_mentions(joined(compute_map(parse_scene(street + "map: {area: [[-1, -1], [13, 9]], cell: 0.5}")).warnings),
                   {"most of the map is indoors"});
    check_mentions(
        joined(inspect(parse_scene(a_room + lit_from({2, 2, 2}) + "map: {area: [[-50, -50], [50, 50]], cell: 5}"))),
        {"inside the building"});
}

BOOST_AUTO_TEST_CASE(an_imported_room_is_indoors_and_its_shelves_are_not) {
    const Scratch scratch;
    const std::string shelf = shape("rectangle", {3, 4, 2}, {2, 0.6, 1});
    const std::string scene = "frequency: 28 GHz\ngeometry: [{import: a.xml, material: concrete}]\n" + rays(0) +
                              lit_from({8, 2, 2}) + "map: {area: [[0, 0], [12, 8]], cell: 1}";
    scratch.write("a.xml", "<scene>" + shelf + shape("cube", {6, 4, 1.5}, {6, 4, 1.5}) + "</scene>");
    BOOST_TEST(summary(scratch.scene(scene)).counts_indoors);
    BOOST_TEST(joined(inspect(scratch.scene(scene))) == "");
    scratch.write("a.xml", "<scene>" + shelf + shape("cube", {-0.5, 4, 1.5}, {0.4, 5, 1.5}) +
                               shape("cube", {12.5, 4, 1.5}, {0.4, 5, 1.5}) +
                               shape("cube", {6, -0.5, 1.5}, {7, 0.4, 1.5}) +
                               shape("cube", {6, 8.5, 1.5}, {7, 0.4, 1.5}) + "</scene>");
    BOOST_TEST(summary(scratch.scene(scene)).counted_cells == 96U);
}

BOOST_AUTO_TEST_SUITE_END()
