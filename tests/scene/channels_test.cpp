#include "scene/channels/channel.hpp"
#include "scene/channels/routes.hpp"
#include "tests/scene/scenes.hpp"

using namespace risray;
using namespace risray::testing;

namespace {

const std::string header = "frequency: 28 GHz\nbandwidth: 400 MHz\n";
constexpr double wavelength = speed_of_light / 28e9;
const std::string room =
    "geometry: [{wall: [[0, 0], [8, 0], [8, 5], [0, 5], [0, 0]], height: 3, material: concrete}]\n";
const std::string two_by_two =
    "transmitters: [{position: [1, 2, 1.5], power: 0}, {position: [3, 1, 2], power: 0, antenna: {polarization: "
    "rhcp}}]\n"
    "receivers: [{position: [6, 2, 1]}, {position: [5, 4, 1.2], antenna: {polarization: both}}]\n";

std::string element_tile(const std::string& keys) {
    return "ris: [{name: t, position: [4, 5, 1.5], normal: [0, -1, 0], size: [0.06, 0.04], profile: {type: elements, " +
           keys + "}}]\n";
}

Complex field_of(const Link& link, int port) {
    Complex sum;
    for (const Path& path : link.paths) sum += path.amplitude[port];
    return sum;
}

Complex predicted(const ElementChannels& parts, std::size_t row, std::size_t column,
                  const std::vector<Complex>& reflections) {
    const std::size_t terms = parts.element.values.size();
    const std::size_t columns = parts.direct.shape[1];
    Complex sum = parts.direct.values[row * columns + column];
    for (std::size_t term = 0; term < terms; ++term) {
        sum += parts.from_elements.values[row * terms + term] * reflections[parts.element.values[term]] *
               parts.to_elements.values[term * columns + column];
    }
    return sum;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(channels_suite)

// The error is judged against what the states change, and not against the far stronger direct channel.
BOOST_AUTO_TEST_CASE(the_matrices_give_the_link_for_any_states) {
    const std::string scene = header + room + two_by_two + rays(2);
    const Channel channel = compute_channel(
        parse_scene(scene + element_tile("bits: 3, incidence: 0, reflection: 40, grid: [12, 8]")), {}, no_progress);
    const ElementChannels& parts = channel.elements.value();
    BOOST_TEST(parts.error < 1e-3);
    Random random(61);
    for (int trial = 0; trial < 3; ++trial) {
        std::string layout;
        std::vector<Complex> reflections;
        for (int element = 0; element < 96; ++element) {
            const auto state = static_cast<int>(random.between(0, 8));
            layout += fmt::format("{}{}{}", element % 12 == 0 ? "[" : "", state, element % 12 == 11 ? "], " : ", ");
            reflections.push_back(parts.grids.at(0).states[state]);
        }
        const LinkResults links = compute_links(parse_scene(scene + element_tile("bits: 3, layout: [" + layout + "]")));
        for (std::size_t from = 0; from < 2; ++from) {
            for (std::size_t row = 0; row < 3; ++row) {
                const Complex field = field_of(links.links[2 * from + (row > 0 ? 1 : 0)], row == 2 ? 1 : 0);
                const double by_the_elements = std::abs(field - parts.direct.values[2 * row + from]);
                CHECK_NEAR(std::abs(predicted(parts, row, from, reflections) - field), 0, 5e-3 * by_the_elements);
            }
        }
    }
}

// An element of area S at a distance r takes S cos / (4 pi r^2) of an isotropic source's power.
// A vertical field points down, against the tile's x.
BOOST_AUTO_TEST_CASE(one_source_needs_one_term_which_is_the_wave_on_the_element) {
    const Scene scene = parse_scene(header + pair_of({1, 1, 1.5}, {6, 2, 1}) +
                                    element_tile("bits: 1, from: tx, to: rx, grid: [12, 8]"));
    const ElementChannels parts = compute_channel(scene, {}, no_progress).elements.value();
    BOOST_REQUIRE(parts.element.values.size() == 96U);
    for (const std::size_t element : {0, 50, 95}) {
        const double* at = &parts.positions.values[3 * element];
        const Vec3 ray = Vec3{at[0], at[1], at[2]} - scene.transmitters[0].position;
        const Complex wave =
            std::sqrt(25e-6 * unit(ray).y / (4 * pi)) / length(ray) * lag(2 * pi * length(ray) / wavelength);
        CHECK_NEAR(std::abs(parts.to_elements.values[element] / wave + 1.0), 0, 1e-3);
    }
}

BOOST_AUTO_TEST_CASE(what_the_matrices_cannot_hold_is_said) {
    Scene open = parse_scene(header + two_by_two + element_tile("bits: 2, from: tx1, to: rx1"));
    const Channel exact = compute_channel(open, {}, no_progress);
    const Channel short_one = compute_channel(open, {.one_term = true}, no_progress);
    BOOST_TEST(short_one.elements->element.values.size() == short_one.elements->reflections.values.size());
    BOOST_TEST(short_one.elements->error > 10 * exact.elements->error);
    BOOST_TEST(!compute_channel(parse_scene(header + two_by_two), {}, no_progress).elements);
    open.propagation.tiles = 2;
    check_mentions(joined(compute_channel(open, {}, no_progress).warnings), {"two tiles in a row"});
}

BOOST_AUTO_TEST_CASE(each_pair_of_ports_has_its_own_spherical_wave) {
    const Scene scene = parse_scene(
        header +
        "transmitters: [{position: [0, 0, 0], antenna: {type: array, elements: [3, 2], spacing: 5 cm, ports: true}}]\n"
        "receivers: [{position: [1, 0.2, 0], antenna: {type: array, elements: [2, 1], spacing: 8 cm, azimuth: 180, "
        "ports: true}}]\n");
    const Channel channel = compute_channel(scene, {.response_points = 3}, no_progress);
    BOOST_TEST(channel.gains.shape == (std::vector<std::size_t>{1, 2, 1, 6, 1, 1}));
    CHECK_NEAR(length(channel.sending_ports[0].position - Vec3{0, -0.05, 0.025}), 0, 1e-12);
    CHECK_NEAR(length(channel.sending_ports[1].position - Vec3{0, -0.05, -0.025}), 0, 1e-12);
    for (std::size_t pair = 0; pair < 12; ++pair) {
        const double distance =
            length(channel.receiving_ports[pair / 6].position - channel.sending_ports[pair % 6].position);
        const auto friis = [&](double frequency) {
            return speed_of_light / (4 * pi * frequency * distance) *
                   lag(2 * pi * frequency * distance / speed_of_light);
        };
        CHECK_NEAR(channel.delays.values[pair] * speed_of_light, distance, 1e-6);
        CHECK_NEAR(std::abs(Complex(channel.gains.values[pair]) / friis(28e9) - 1.0), 0, 1e-3);
        CHECK_NEAR(std::abs(Complex(channel.response.values[3 * pair + 2]) / friis(28.2e9) - 1.0), 0, 1e-3);
    }
}

BOOST_AUTO_TEST_CASE(far_away_the_ports_add_up_to_the_array) {
    const Scene scene = parse_scene(header + room + rays(1) +
                                    "transmitters: [{position: [1, 2, 1.5], power: 0, antenna: {type: array, elements: "
                                    "[2, 2], element: sector, ports: true}}]\n"
                                    "receivers: [{position: [7, 3, 1]}]\n" +
                                    element_tile("bits: 2, from: tx1, to: rx1"));
    Complex sum;
    for (const std::complex<float> gain : compute_channel(scene, {}, no_progress).gains.values)
        sum += Complex(gain) / 2.0;
    CHECK_NEAR(std::abs(sum / field_of(link_of(scene), 0) - 1.0), 0, 0.01);
}

BOOST_AUTO_TEST_CASE(a_paths_doppler_shift_is_the_rate_of_its_phase) {
    constexpr double moment = 1e-5;  // s
    Scene scene = parse_scene(header + room + rays(1) + element_tile("bits: 2, from: [1, 2, 1.5], to: [6, 2, 1]") +
                              "transmitters: [{position: [1, 2, 1.5], velocity: [3, -1, 0]}]\n"
                              "receivers: [{position: [6, 2, 1], velocity: [-2, 36 km/h, 1]}]\n");
    const Link before = link_of(scene);
    for (Device* device : {scene.transmitters.data(), scene.receivers.data()})
        device->position += moment * device->velocity;
    const Link after = link_of(scene);
    for (std::size_t i = 0; i < 6; ++i)
        CHECK_NEAR(before.paths[i].doppler_hz, (before.paths[i].delay_ns - after.paths[i].delay_ns) * 28 / moment, 0.1);
}

BOOST_AUTO_TEST_CASE(along_a_route_tracking_is_the_fixed_tile_of_each_point) {
    const auto scene_for = [](const std::string& target) {
        return header + "transmitters: [{name: tx, position: [1, 2, 1.5], power: 0}]\n" +
               "receivers: [{name: walk, route: [[5, 2], [7, 2], [7, 3]], height: 1, step: 1, speed: 2}]\n"
               "geometry: [{wall: [[4, -9], [4, 4]], height: 9, material: metal}]\n" +
               rays(0) + element_tile("bits: 2, from: tx, to: " + target);
    };
    const Scene scene = parse_scene(scene_for("[5, 2, 1]"));
    CHECK_NEAR(length(scene.receivers[3].velocity - Vec3{0, 2, 0}), 0, 1e-12);
    const RouteLevels levels = compute_routes(scene, no_progress).routes.at(0);
    BOOST_TEST(levels.distance_m == (std::vector<double>{0, 1, 2, 3}), boost::test_tools::per_element());
    BOOST_TEST(levels.no_tiles_dbm[0] == no_path);
    CHECK_NEAR(levels.fixed_dbm[0], levels.tracking_dbm[0], 1e-3);
    CHECK_NEAR(levels.tracking_dbm[3], compute_links(parse_scene(scene_for("[7, 3, 1]"))).links[3].incoherent_dbm,
               1e-3);
    BOOST_TEST(levels.tracking_dbm[3] > levels.fixed_dbm[3] + 10);
}

BOOST_AUTO_TEST_SUITE_END()
