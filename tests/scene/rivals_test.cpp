// Plates and repeaters, against closed forms.
#include "scene/maps/maps.hpp"
#include "scene/results/noise.hpp"
#include "scene/study/study_results.hpp"
#include "tests/scene/scenes.hpp"

using namespace risray;
using namespace risray::testing;

namespace {

constexpr double frequency = 28e9;

std::string plate_at_the_origin(const std::string& steering, const char* size = "0.1") {
    return fmt::format(
        "frequency: 28 GHz\nris: [{{position: [0, 0, 0], normal: [1, 0, 0], size: {}, profile: {{type: plate, "
        "{}}}}}]\n",
        size, steering);
}

// A screen hides the two ends from each other, and both see the repeater, 50 m away.
std::string relayed(const char* repeater, const std::string& more = "") {
    return "frequency: 28 GHz\nbandwidth: 100 MHz\npropagation: {reflections: 0, diffraction: false}\n"
           "geometry: [{wall: [[0, -90], [0, 20]], base: -50, height: 100, material: metal}]\n"
           "receivers: [{name: rx, position: [30, 0, 0]}]\nmap: {area: [[29, -1], [31, 1]], cell: 2, height: 0}\n" +
           fmt::format("repeaters: [{{position: [0, 40, 0], {}}}]\n", repeater) +
           "transmitters:\n- {name: tx, position: [-30, 0, 0], power: 20}\n" + more;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(rivals_suite)

// A far plate has the gain (A cos(theta) / (4 pi d1 d2))^2, with theta half the angle between its legs.
BOOST_AUTO_TEST_CASE(a_plate_mirrors_one_end_into_the_other) {
    const Vec3 from{30, 5, 2};
    const Vec3 to{8, -40, -9};
    const Scene scene = parse_scene(plate_at_the_origin("from: tx, to: rx") +
                                    "transmitters: [{name: tx, position: [30, 5, 2], power: 0}]\nreceivers: [{name: "
                                    "rx, position: [8, -40, -9], antenna: {polarization: both}}]");
    const double cosine = std::sqrt((1 + dot(unit(from), unit(to))) / 2);
    CHECK_NEAR(link_of(scene).ris_dbm, 20 * std::log10(0.01 * cosine / (4 * pi * length(from) * length(to))), 0.02);
    BOOST_TEST((scene.tiles[0].position == Vec3{}));
    BOOST_TEST(!scene.tiles[0].sticks_out());
    check_mentions(refusal_of(plate_at_the_origin("from: [0, 5, 0], to: [0, -5, 0]")), {"no plate here can mirror"});
}

BOOST_AUTO_TEST_CASE(a_plate_stands_just_clear_of_its_wall) {
    for (const double wall : {0.0, -0.03}) {
        const Scene scene = parse_scene(
            plate_at_the_origin("incidence: 0, reflection: 60", "[0.4, 0.2]") +
            fmt::format("geometry: [{{wall: [[{0}, -2], [{0}, 2]], base: -1, height: 2, material: brick}}]", wall));
        const Tile& plate = scene.tiles[0];
        CHECK_NEAR(plate.frame.z.x, std::cos(radians(30)), 1e-6);
        CHECK_NEAR(plate.position.x - wall, 0.01 + 0.1, 1e-6);
        CHECK_NEAR(plate.sticks_out().value(), 0.01 + 0.2, 1e-6);
    }
}

BOOST_AUTO_TEST_CASE(a_repeater_amplifies_the_signal_and_its_own_noise) {
    const Scene scene =
        parse_scene(relayed("gain: 90, max_output: 30, noise_figure: 4, donor: {type: horn, gain: 10, look_at: tx}"));
    const double hop = friis_db(50, frequency);
    const Link link = link_of(scene);
    CHECK_NEAR(link.incoherent_dbm, 20 + hop + 10 + 90 + hop, 1e-4);
    CHECK_NEAR(link.repeater_dbm, link.incoherent_dbm, 1e-9);
    const double thermal = -173.975 + 80;
    const double noise = to_db(from_db(thermal + 7) + from_db(thermal + 4 + 90 + hop));
    CHECK_NEAR(link.quality->noise_dbm, noise, 1e-3);
    BOOST_TEST(link.remainder.size() == 1U);
    CHECK_NEAR(link.remainder[0].delay_ns, 100 / speed_of_light * 1e9, 17);  // a bin is 5 % wide
    CHECK_NEAR(link.remainder[0].power_dbm, link.incoherent_dbm, 1e-6);

    const PowerMap map = compute_map(scene);
    CHECK_NEAR(map[LayerId::power][0], link.incoherent_dbm, 1e-4);
    CHECK_NEAR(map[LayerId::snr][0], link.incoherent_dbm - noise, 1e-3);
    BOOST_TEST(map[LayerId::best_server][0] == 0);
}

// Its limit holds for all that it sends: both transmitters, and its noise.
BOOST_AUTO_TEST_CASE(a_repeater_keeps_to_its_output_and_passes_on_interference) {
    const LinkResults results =
        compute_links(parse_scene(relayed("gain: 130, max_output: 25", "- {position: [-40, 10, 0], power: 10}")));
    BOOST_REQUIRE(results.links.size() == 2U);
    const Link& link = results.links[0];
    const double amplified_noise = from_db(link.quality->noise_dbm) - from_db(noise_dbm(100e6, 7));
    const double all = from_db(link.incoherent_dbm) + from_db(results.links[1].incoherent_dbm) + amplified_noise;
    CHECK_NEAR(to_db(all), 25 + friis_db(50, frequency), 1e-4);
    CHECK_NEAR(link.incoherent_dbm - results.links[1].incoherent_dbm, 10, 1e-4);
    BOOST_TEST(link.quality->sinr_db < 10);
    BOOST_TEST(link.quality->snr_db < 20 + friis_db(50, frequency) - noise_dbm(100e6, 7));  // its SNR at the donor
}

BOOST_AUTO_TEST_CASE(a_deaf_repeater_is_warned_of) {
    const LinkResults results =
        compute_links(parse_scene(relayed("gain: 60, max_output: 25, donor_position: [9, 0, 0]")));
    check_mentions(joined(results.warnings), {"repeater 'repeater1' hears no transmitter"});
    BOOST_TEST(results.links[0].incoherent_dbm == no_path);
}

BOOST_AUTO_TEST_CASE(a_lead_within_the_error_is_a_tie) {
    const auto with_lead = [](double lead) {
        StudyResults results;
        for (const auto& [covered, error, tiles] : {std::tuple{0.5, 0.01, 0U}, {0.9, 0.02, 1U}, {0.9 + lead, 0.01, 2U}})
            results.variants.push_back({"", {tiles}, {{.coverage_fraction = covered, .coverage_error = error}}});
        return results;
    };
    BOOST_TEST(with_lead(0.019).winner() == 2U);
    BOOST_TEST(with_lead(0.019).tied() == (std::vector<std::size_t>{2, 1}));
    BOOST_TEST(with_lead(0.019).recommended() == 1U);
    BOOST_TEST(with_lead(0.021).recommended() == 2U);
}

BOOST_AUTO_TEST_SUITE_END()
