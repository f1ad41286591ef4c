// Each line of a budget against its own closed form.
#include <algorithm>

#include "tests/scene/scenes.hpp"

using namespace risray;
using namespace risray::testing;

namespace {

const std::string walls = R"(frequency: 28 GHz
materials:
  stone: {permittivity: 4, conductivity: 0}
  clear: {permittivity: 9, conductivity: 0, thickness: 0.8922395 mm}  # a quarter of a wavelength
geometry:
  - {name: floor, polygon: [[1, -900, -400], [900, -900, -400], [900, 900, -400], [1, 900, -400]], material: stone}
  - {name: pane, wall: [[50, -1], [50, 1]], base: -1, height: 2, material: clear}
)";

// A quarter-wave slab of index n passes 4 n^2 / (1 + n^2)^2 of the power.
const double through_the_pane = db(0.36);
// Fresnel's coefficient for TE at 45 degrees on a permittivity of 4.
const double off_the_floor = db(square((1 - std::sqrt(7.0)) / (1 + std::sqrt(7.0))));

void check_lines(const Path& path, const std::vector<BudgetLine>& expected) {
    BOOST_REQUIRE(path.budget.size() == expected.size());
    double sum = 0;
    for (std::size_t i = 0; i < expected.size(); ++i) {
        check_mentions(path.budget[i].label, {expected[i].label.c_str()});
        CHECK_NEAR(path.budget[i].db, expected[i].db, 0.02);
        sum += expected[i].db;
    }
    CHECK_NEAR(path.power_dbm, sum, 0.02);
}

const Path& path_by(const Link& link, const std::vector<std::string>& names) {
    const auto found = std::ranges::find_if(link.paths, [&](const Path& path) {
        return std::ranges::equal(path.interactions, names, {}, &PathPoint::name);
    });
    BOOST_REQUIRE((found != link.paths.end()));
    return *found;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(budgets_suite)

BOOST_AUTO_TEST_CASE(a_path_without_a_tile) {
    Scene scene = parse_scene(walls + rays(1, 1) + R"(
transmitters: [{position: [0, 0, 0], power: 17, antenna: {type: horn, gain: 12, look_at: [9, 0, 0]}}]
receivers: [{position: [100, 0, 0], antenna: dipole}]
ris: [{position: [75, 0, 0], normal: [1, 0, 0], size: 0.1, profile: metal}])");
    scene.receivers[0].antenna.polarization = {0.5, std::sqrt(0.75)};
    // A tile well inside the first Fresnel zone takes j a exp(-j a pi / 6), with a = area / (wavelength x distance).
    const double taken = 0.01 * 28e9 / speed_of_light * (1 / 75.0 + 1 / 25.0);
    check_lines(path_by(link_of(scene), {"pane"}),
                {{"transmit power", 17},
                 {"transmit antenna gain", 12},
                 {"free space, 100.00 m", friis_db(100, 28e9)},
                 {"transmission through pane (clear)", through_the_pane},
                 {"shadow of a tile", db(std::norm(1.0 - imaginary_unit * taken * lag(taken * pi / 6)))},
                 {"polarization mismatch", db(0.25)},
                 {"receive antenna gain", 2.15}});
}

// The radar equation gives an ideal tile the gain (4 pi area / wavelength^2)^2 cos(in) cos(out).
BOOST_AUTO_TEST_CASE(a_path_by_way_of_a_tile) {
    const Link link = link_of(walls + rays(1, 1) + R"(
transmitters: [{name: tx, position: [100, 0, 0], power: 17, antenna: {type: horn, gain: 12, look_at: [0, 0, 0], polarization: horizontal}}]
receivers: [{position: [800, 0, 0], antenna: {type: horn, gain: 9, look_at: [400, 0, -400], polarization: horizontal}}]
ris: [{name: tile, position: [0, 0, 0], normal: [1, 0, 0], size: 0.0908514, profile: {type: optimal, from: tx, to: [400, 0, -400]}}])");
    const double aperture = 4 * pi * square(0.0908514 * 28e9 / speed_of_light);  // of six periods
    check_lines(path_by(link, {"pane", "tile", "floor"}),
                {{"transmit power", 17},
                 {"transmit antenna gain", 12},
                 {"free space to the tile, 100.00 m", friis_db(100, 28e9)},
                 {"transmission through pane (clear)", through_the_pane},
                 {"gain of tile tile (optimal)", db(square(aperture) * std::sqrt(0.5))},
                 {"free space from the tile, 1131.37 m", friis_db(800 * std::sqrt(2.0), 28e9)},
                 {"reflection from floor (stone)", off_the_floor},
                 {"receive antenna gain", 9}});
}

BOOST_AUTO_TEST_SUITE_END()
