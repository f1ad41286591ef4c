#include "scene/fields/antenna_field.hpp"
#include "scene/maps/maps.hpp"
#include "tests/scene/scenes.hpp"

using namespace risray;
using namespace risray::testing;

namespace {

std::string with_antennas(const std::string& sending, const std::string& receiving = "isotropic") {
    return fmt::format(
        "frequency: 3.5 GHz\ntransmitters: [{{position: [0, 0, 0], power: 0, antenna: {}}}]\n"
        "receivers: [{{name: rx, position: [100, 0, 0], antenna: {}}}]\n",
        sending, receiving);
}

double gain_db(const Antenna& antenna, double azimuth_deg, double elevation_deg = 0) {
    const double azimuth = radians(azimuth_deg);
    const double elevation = radians(elevation_deg);
    return db(squared_norm(antenna_field(
        antenna, 0,
        {std::cos(elevation) * std::cos(azimuth), std::cos(elevation) * std::sin(azimuth), std::sin(elevation)})));
}

Antenna antenna(const std::string& text) { return parse_scene(with_antennas(text)).transmitters[0].antenna; }

double mean_gain(const Antenna& antenna) {
    double sum = 0;
    for (int i = 0; i < 360; ++i) {
        for (int j = 0; j < 720; ++j)
            sum += std::pow(10, gain_db(antenna, j / 2.0, i / 2.0 - 89.75) / 10) * std::cos(radians(i / 2.0 - 89.75));
    }
    return sum * square(radians(0.5)) / (4 * pi);
}

double excess_db(const std::string& sending, const std::string& receiving) {
    return link_of(with_antennas(sending, receiving)).incoherent_dbm - friis_db(100, 3.5e9);
}

const std::string two_servers = R"(frequency: 3.5 GHz
bandwidth: 100 MHz
noise_figure: 9 dB
geometry: [{polygon: [[-999, -999, 0], [999, -999, 0], [999, 999, 0], [-999, 999, 0]], material: metal}]
transmitters: [{position: [0, 0, 20], power: 0}, {position: [300, 0, 20], power: 0}]
receivers: [{position: [30, 0, 20]}]
)" + rays(1);

}  // namespace

BOOST_AUTO_TEST_SUITE(radios_suite)

BOOST_AUTO_TEST_CASE(lossless_antennas_radiate_what_they_are_fed) {
    for (const char* text : {"dipole", "{type: horn, gain: 8}", "{type: horn, gain: 25 dBi}",
                             "{type: horn, beamwidth: [40, 10]}", "{type: array, elements: [8, 1]}"}) {
        CHECK_NEAR(mean_gain(antenna(text)), 1, 3e-3);
    }
    check_mentions(refusal_of(with_antennas("{type: horn, gain: 30, beamwidth: 60}")), {"at most"});
}

BOOST_AUTO_TEST_CASE(gains_and_widths_are_those_of_the_standards) {
    CHECK_NEAR(gain_db(antenna("dipole"), 77), 2.15, 2e-3);
    const Antenna sector = antenna("{type: sector, azimuth: 40}");
    CHECK_NEAR(gain_db(sector, 40), 8, 1e-9);
    CHECK_NEAR(gain_db(sector, 72.5), 5, 1e-9);
    CHECK_NEAR(gain_db(sector, 40, 32.5), 5, 1e-9);
    CHECK_NEAR(gain_db(sector, 220), -22, 1e-9);
    const Antenna horn = antenna("{type: horn, gain: 18, beamwidth: [30, 10], downtilt: 12}");
    CHECK_NEAR(gain_db(horn, 0, -12), 18, 1e-9);
    CHECK_NEAR(gain_db(horn, 0, -7), 15, 1e-9);
}

BOOST_AUTO_TEST_CASE(an_array_points_where_it_is_steered) {
    const std::string array = "{type: array, elements: [8, 4], element: sector, azimuth: 32.5, steer: rx}";
    CHECK_NEAR(excess_db(array, "isotropic"), 5 + db(32), 1e-6);
    BOOST_TEST(gain_db(antenna("{type: array, elements: [8, 4]}"), degrees(std::asin(0.25))) < -100);  // the first null
}

BOOST_AUTO_TEST_CASE(polarizations_match_as_they_should) {
    CHECK_NEAR(excess_db("{polarization: rhcp}", "{polarization: rhcp}"), 0, 1e-6);
    CHECK_NEAR(excess_db("{polarization: rhcp}", "{polarization: 30}"), db(0.5), 1e-6);
    CHECK_NEAR(excess_db("{polarization: 60 deg}", "isotropic"), db(0.25), 1e-6);
    CHECK_NEAR(excess_db("{polarization: lhcp}", "{polarization: both}"), 0, 1e-6);
    CHECK_NEAR(excess_db("{type: dipole, polarization: 45}", "{polarization: -45}"), 2.15, 2e-3);
    BOOST_TEST(excess_db("{polarization: rhcp}", "{polarization: lhcp}") == no_path);
    // Right-handed along +x: the field turns from +y to +z, so z lags y by a quarter turn.
    const CVec3 field = antenna_field(antenna("{polarization: rhcp}"), 0, {1, 0, 0});
    CHECK_NEAR(std::arg(field.z / field.y), -pi / 2, 1e-12);
}

BOOST_AUTO_TEST_CASE(measured_patterns_keep_their_conventions) {
    const Scratch scratch;
    std::string msi = "NAME test\nFREQUENCY 3500\nGAIN 13\nHORIZONTAL 360\n";
    for (int angle = 0; angle < 360; ++angle)
        msi += fmt::format("{} {}\n", angle, angle <= 180 ? angle / 9.0 : (360 - angle) / 18.0 + 10);
    msi += "VERTICAL 360\n";
    for (int angle = 0; angle < 360; ++angle)
        msi += fmt::format("{} {}\n", angle, std::min(20, std::abs((angle + 174) % 360 - 180)));
    scratch.write("a.msi", msi);
    const Antenna planet = scratch.scene(with_antennas("{file: a.msi}")).transmitters[0].antenna;
    CHECK_NEAR(gain_db(planet, 0, -6), 15.15, 1e-9);  // dBd, and 6 degrees of tilt
    CHECK_NEAR(gain_db(planet, 0, 4), 5.15, 1e-9);
    CHECK_NEAR(gain_db(planet, -90) - gain_db(planet, 90), 5, 1e-9);  // clockwise

    std::string csv = "Chamber 2\n\nTheta [deg];Phi [deg];Gain (dBi)\n";
    for (int theta = 0; theta <= 180; theta += 30) {
        for (int phi = -180; phi < 180; phi += 45)
            csv += fmt::format("{};{};{},5\n", theta, phi, theta / 30 + (phi == 90 ? 8 : 0));
    }
    scratch.write("a.csv", csv);
    const Antenna table = scratch.scene(with_antennas("{file: a.csv}")).transmitters[0].antenna;
    CHECK_NEAR(gain_db(table, 90, 30), 10.5, 1e-9);
    CHECK_NEAR(gain_db(table, 67.5, -15), 8, 1e-9);

    scratch.write("a.msi", msi.substr(0, msi.size() - 200));
    check_mentions(scratch.refusal(with_antennas("{file: a.msi}")), {"a.msi:"});
    scratch.write("a.csv", csv + "15;0;1.5\n");
    check_mentions(scratch.refusal(with_antennas("{file: a.csv}")), {"a.csv:60", "decimal mark"});
}

// A mirror that is much larger than the beam acts as an image, so the link is that of free space.
BOOST_AUTO_TEST_CASE(a_narrow_beam_lights_only_part_of_a_tile) {
    Scene scene = parse_scene(R"(frequency: 60 GHz
ris: [{name: mirror, position: [0, 0, 0], normal: [1, 0, 0], size: 1, profile: metal}]
transmitters: [{position: [3, 1, 0], power: 0, antenna: {type: horn, gain: 25, look_at: mirror}}]
receivers: [{position: [3, -1, 0]}])");
    const double distance = std::sqrt(10.0);
    const double expected = friis_db(2 * distance, 60e9) + 25;
    CHECK_NEAR(link_of(scene).ris_dbm, expected, 0.05);
    std::swap(scene.transmitters[0].antenna, scene.receivers[0].antenna);
    std::swap(scene.transmitters[0].position, scene.receivers[0].position);
    CHECK_NEAR(link_of(scene).ris_dbm, expected, 0.05);
}

BOOST_AUTO_TEST_CASE(noise_interference_spread_and_angles) {
    const std::vector<Link> links = compute_links(parse_scene(two_servers)).links;
    const Link& near = links[0];
    const double noise = -173.975 + 80 + 9;
    const double sinr = near.incoherent_dbm - db(std::pow(10, noise / 10) + std::pow(10, links[1].incoherent_dbm / 10));
    CHECK_NEAR(near.quality->snr_db, near.incoherent_dbm - noise, 1e-3);
    CHECK_NEAR(near.quality->sinr_db, sinr, 1e-3);
    CHECK_NEAR(near.quality->rate_mbps, 100 * std::log2(1 + std::pow(10, sinr / 10)), 0.05);
    BOOST_TEST((near.best_server && !links[1].best_server));
    // Paths of 30 m and 50 m have powers of 25 to 9, so their spread is 20 m * 15 / 34.
    CHECK_NEAR(near.delay_spread_ns, 20 * 15.0 / 34 / speed_of_light * 1e9, 0.01);
    CHECK_NEAR(near.paths[1].departure.elevation_deg, -53.13, 0.01);
    CHECK_NEAR(std::abs(near.paths[1].arrival.azimuth_deg), 180, 1e-4);

    const PowerMap map =
        compute_map(parse_scene(two_servers + "map: {area: [[25, -5], [295, 5]], cell: 10, height: 20}"));
    CHECK_NEAR(map[LayerId::sinr][0], sinr, 1e-3);
    CHECK_NEAR(map[LayerId::delay_spread][0], near.delay_spread_ns, 1e-4);
    BOOST_TEST((map[LayerId::best_server].front() == 0 && map[LayerId::best_server].back() == 1));
}

// The grating equation with a fixed period: sin(theta) falls as 1 / f.
BOOST_AUTO_TEST_CASE(a_beam_squints_across_the_band) {
    const double squinted = std::asin(std::sin(radians(50)) * 28 / 29);
    const Scene scene = parse_scene(
        "frequency: 28 GHz\nbandwidth: 2 GHz\nris: [{position: [0, 0, 0], normal: [1, 0, 0], size: 0.3, "
        "profile: {type: optimal, incidence: 0, reflection: 50}}]\n" +
        pair_of({500, 0, 0}, {500 * std::cos(squinted), -500 * std::sin(squinted), 0}));
    const Link link = compute_links(scene, no_progress, 3).links[0];
    BOOST_TEST(link.response[1].ris_dbm == link.ris_dbm);
    CHECK_NEAR(link.response[2].ris_dbm, db(square(0.09 / (4 * pi * 500 * 500)) * std::cos(squinted)), 0.1);
    CHECK_NEAR(link.ris_dbm - link.response[2].ris_dbm,
               db(square(sinc(pi * 0.3 * std::sin(radians(50)) * 28 / 29 * 1e9 / speed_of_light))), 0.4);
}

BOOST_AUTO_TEST_CASE(maps_average_samples_and_mark_cells) {
    const std::string scene =
        "frequency: 3.5 GHz\ntransmitters: [{position: [1, 1, 9]}]\n"
        "geometry: [{building: [[4, 4], [8, 4], [8, 8], [4, 8]], height: 5, material: brick}]\n";
    const PowerMap fine = compute_map(parse_scene(scene + "map: {area: [[0, 0], [12, 12]], cell: 1}"));
    const PowerMap coarse = compute_map(parse_scene(scene + "map: {area: [[0, 0], [12, 12]], cell: 3, samples: 3}"));
    double sum = 0;
    for (int i = 0; i < 9; ++i) sum += std::pow(10, fine[LayerId::power][(3 + i / 3) * 12 + 6 + i % 3] / 10) / 9;
    CHECK_NEAR(coarse[LayerId::power][6], db(sum), 1e-4);
    BOOST_TEST(fine.counted(LayerId::power).size() == 144U - 16);

    const PowerMap part = compute_map(
        parse_scene(scene + "map: {polygon: [[0, 0], [12, 0], [12, 2], [2, 2], [2, 12], [0, 12]], cell: 1}"));
    BOOST_TEST(part.counted(LayerId::power).size() == 44U);
    CHECK_NEAR(part[LayerId::power][5], fine[LayerId::power][5], fine[LayerId::error][5]);
    BOOST_TEST(part[LayerId::power][143] == no_path);
}

BOOST_AUTO_TEST_SUITE_END()
