// The true field has no steps, so the exact paths may have none that their error does not state.
#include "scene/fields/tile_shadow.hpp"
#include "scene/results/decibels.hpp"
#include "scene/sums/link_sums.hpp"
#include "tests/scene/scenes.hpp"

using namespace risray;
using namespace risray::testing;

namespace {

struct Level {
    double db, error_db;
};

// Of the exact paths, at even steps from one point to another.
std::vector<Level> walk(const Scene& scene, const Vec3& from, const Vec3& to, int steps,
                        Combine combine = Combine::incoherent) {
    std::vector<Vec3> points;
    for (int i = 0; i <= steps; ++i) points.push_back(from + 1.0 * i / steps * (to - from));
    const Site site(scene);
    const PathFinder paths(site, Medium(site, scene.frequency).wall_loss(), positions(scene.transmitters), points,
                           no_progress);
    const FieldSolver fields(scene, paths, {});
    const std::vector<const Antenna*> antennas(Targets::max_batch_size, &scene.transmitters[0].antenna);
    std::vector<Level> levels(points.size());
    for (std::size_t batch = 0; batch < paths.receivers().batch_count(); ++batch) {
        const LinkSums sums = sum_exact_paths(fields, {batch}, antennas);
        for (Index slot = 0; const Index point : paths.receivers().numbers(batch)) {
            const PowerSum& sum = sums.at(no_index, slot++, 0);
            levels[point] = {db(sum.total(combine)), error_in_db(sum.error(combine), sum.total(combine))};
        }
    }
    return levels;
}

std::vector<double> steps_beyond_the_error(const std::vector<Level>& levels) {
    std::vector<double> steps;
    for (std::size_t i = 1; i < levels.size(); ++i)
        steps.push_back(std::abs(levels[i].db - levels[i - 1].db) - levels[i].error_db - levels[i - 1].error_db);
    std::ranges::sort(steps, std::greater());
    return steps;
}

// Its roof edge runs through these points, 10 m high. It is so wide that no other edge matters.
Scene screen(const std::string& line) {
    return parse_scene("frequency: 900 MHz\ntransmitters: [{position: [0, -60, 2]}]\ngeometry: [{wall: " + line +
                       ", base: -1e4, height: 10010, material: metal}]");
}

}  // namespace

BOOST_AUTO_TEST_SUITE(continuity_suite)

// Kirchhoff's integral holds at such small angles. The walk passes the plate's corner, in its shadow and beside it.
BOOST_AUTO_TEST_CASE(behind_the_corner_of_a_plate_the_field_is_kirchhoffs) {
    const Scene scene = parse_scene(
        "frequency: 3 GHz\ntransmitters: [{position: [0, -100, 0]}]\npropagation: {diffractions: 1}\n"
        "geometry: [{wall: [[-1e4, 0], [0, 0]], base: -1e4, height: 1e4, material: metal}]");
    for (const double z : {-1.5, -0.3, 0.5}) {
        const std::vector<Level> levels = walk(scene, {-6, 100, z}, {6, 100, z}, 600, Combine::coherent);
        BOOST_TEST(steps_beyond_the_error(levels)[0] < 0.25);
        for (int i = 0; i <= 600; i += 20) {
            const Vec3 target{5e3 - 6 + i / 50.0, 5e3 + z, -100};
            const Complex field =
                1.0 - aperture_share({1e4, 1e4}, {5e3, 5e3, 100}, target, 2 * pi * 3e9 / speed_of_light);
            CHECK_NEAR(levels[i].db, friis_db(200, 3e9) + db(std::norm(field)), 1.5);
        }
    }
}

// A kink of a few degrees makes the two edges' cones overlap, or leave a gap. The field hardly changes.
BOOST_AUTO_TEST_CASE(two_roof_edges_that_meet_are_as_one) {
    const std::vector<Level> straight = walk(screen("[[-1e4, 0], [1e4, 0]]"), {-8, 30, 2}, {8, 30, 2}, 160);
    for (const char* kinked : {"[[-1e4, 0], [0, 0], [1e4, 900]]", "[[-1e4, 0], [0, 0], [1e4, -900]]"}) {
        const std::vector<Level> levels = walk(screen(kinked), {-8, 30, 2}, {8, 30, 2}, 160);
        for (std::size_t i = 0; i < levels.size(); ++i) CHECK_NEAR(levels[i].db, straight[i].db, 0.7);
    }
}

// In steps of 5 cm, the true level changes by up to 0.4 dB at a shadow boundary.
BOOST_AUTO_TEST_CASE(a_street_at_900_mhz_has_no_step_beyond_the_error) {
    Random random(90);
    for (const double height : {8, 18, 30}) {
        std::string town = fmt::format(
            "frequency: 900 MHz\ntransmitters: [{{position: [1, -44, {}]}}]\ngeometry:\n"
            "  - {{polygon: [[-300, -300, 0], [300, -300, 0], [300, 300, 0], [-300, 300, 0]], material: concrete}}\n",
            height);
        for (int i = 0; i < 12; ++i) {
            const auto [row, column] = std::div(i, 4);
            const Vec2 low{45 * column - 45 + random.between(6, 9), 45 * row - 90 + random.between(6, 9)};
            town += fmt::format(
                "  - {{building: [[{0}, {1}], [{2}, {1}], [{2}, {3}], [{0}, {3}]], height: {4}, material: concrete}}\n",
                low.x, low.y, low.x + random.between(26, 30), low.y + random.between(26, 30), random.between(10, 20));
        }
        const std::vector<double> steps =
            steps_beyond_the_error(walk(parse_scene(town), {-30, 0.7, 1.5}, {120, 0.7, 1.5}, 3000));
        BOOST_TEST(steps[0] < 1);
    }
}

BOOST_AUTO_TEST_SUITE_END()
