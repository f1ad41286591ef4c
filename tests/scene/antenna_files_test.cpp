// Each file is written here from a closed form, which is then the expected value.
#include "scene/fields/antenna_field.hpp"
#include "scene/reading/solvers/far_field_files.hpp"
#include "tests/scene/scenes.hpp"

using namespace risray;
using namespace risray::testing;

namespace {

std::string with_antenna(const std::string& keys) {
    return "frequency: 3.5 GHz\ntransmitters: [{position: [0, 0, 0], antenna: {type: file, " + keys + "}}]\n";
}

double gain_db(const Scene& scene, double azimuth_deg, double elevation_deg) {
    return db(
        squared_norm(antenna_field(scene.transmitters[0].antenna, 0, direction_of(90 - elevation_deg, azimuth_deg))));
}

// A beam 33 degrees to the right and 6 degrees down. The two cuts disagree about the back.
double level_loss(double clockwise) { return std::min(28.0, 12 * square(std::remainder(clockwise - 33, 360) / 35)); }
double upright_loss(double down) {
    return std::min(down > 90 && down < 270 ? 40.0 : 22.0, 12 * square(std::remainder(down - 6, 360) / 9));
}

std::string msi() {
    std::string text = "NAME twin\nFREQUENCY 3500\nGAIN 17 dBi\nHORIZONTAL 360\n";
    for (int angle = 0; angle < 360; ++angle) text += fmt::format("{} {:.3f}\n", angle, level_loss(angle));
    text += "VERTICAL 360\n";
    for (int angle = 0; angle < 360; ++angle) text += fmt::format("{} {:.3f}\n", angle, upright_loss(angle));
    return text;
}

std::string nsma() {
    std::string text = "REVNUM:,NSMA WG16.99.050\nGUNITS:,DBD/DBR\nMDGAIN:,14.85\nPATFRE:,3500\nNUMCUT:,2\n";
    text += "PATCUT:,H\nPOLARI:,V/V\nNUPOIN:,360\nFSTLST:,-179,180\n";
    for (int angle = -179; angle <= 180; ++angle) text += fmt::format("{},{:.3f},\n", angle, -level_loss(angle));
    text += "PATCUT:,V\nPOLARI:,V/V\nNUPOIN:,360\nFSTLST:,-179,180\n";
    for (int angle = -179; angle <= 180; ++angle)
        text += fmt::format("{},{:.3f},\n", angle, -upright_loss((360 - angle) % 360));
    return text + "ENDFIL:,EOF\n";
}

// A short, elliptically polarized dipole a tenth of a wavelength from the origin. Its squared norm is the gain.
CVec3 dipole_field(const Vec3& direction) {
    const CVec3 moment{Complex{0, 0.6}, 0.48, 0.64};
    return std::sqrt(1.5) * lag(-0.2 * pi * direction.y) * across(moment, direction);
}

// The rows of a grid of 5 degrees, from the parts along theta and phi of r E for 1 W.
std::string rows(bool phi_is_fastest, const std::function<std::string(int, int, Complex, Complex)>& row) {
    std::string text;
    for (int i = 0; i < 37 * 73; ++i) {
        const int theta = 5 * (phi_is_fastest ? i / 73 : i % 37);
        const int phi = 5 * (phi_is_fastest ? i % 73 : i / 37);
        const CVec3 field = std::sqrt(free_space_impedance / (2 * pi)) * dipole_field(direction_of(theta, phi));
        text +=
            row(theta, phi, dot(field, direction_of(theta + 90, phi)), dot(field, direction_of(90, phi + 90))) + "\n";
    }
    return text;
}

double dbi(double squared_volts) { return db(2 * pi / free_space_impedance * squared_volts + 1e-30); }
std::string parts(Complex t, Complex p) {
    return fmt::format("{:e} {:e} {:e} {:e}", t.real(), t.imag(), p.real(), p.imag());
}

std::map<std::string, std::string> solver_files() {
    return {{"a.ffd", "0 180 37\n0 360 73\nFrequencies 1\nFrequency 3.5e9\n" +
                          rows(true, [](int, int, Complex t, Complex p) { return parts(t, p); })},
            {"hfss.csv",
             "\"Freq [GHz]\",\"Phi [deg]\",\"Theta [deg]\",\"mag(rETheta) [mV]\",\"ang_deg(rETheta) "
             "[deg]\",\"re(rEPhi) [V]\",\"im(rEPhi) [V]\"\n" +
                 rows(false,
                      [](int theta, int phi, Complex t, Complex p) {
                          return fmt::format("3.5,{},{},{},{},{},{}", phi, theta, 1e3 * std::abs(t),
                                             degrees(std::arg(t)), p.real(), p.imag());
                      })},
            {"a.ffs",
             "// CST Farfield Source File\n// Version:\n3.0\n// Data Type\nFarfield\n// #Frequencies\n1\n// "
             "Position\n0 0 0\n// zAxis\n0 0 1\n// xAxis\n1 0 0\n"
             "// Radiated/Accepted/Stimulated Power , Frequency\n0.5\n0.5\n0.5\n3.5e9\n// >> Total #phi samples, total "
             "#theta samples\n73 37\n" +
                 rows(false, [](int theta, int phi, Complex t,
                                Complex p) { return fmt::format("{} {} {}", phi, theta, parts(0.7 * t, 0.7 * p)); })},
            {"cst.txt",
             "Theta [deg.]  Phi   [deg.]  Abs(Gain)[dBi   ]   Abs(Theta)[dBi   ]  Phase(Theta)[deg.]  Abs(Phi  )[dBi   "
             "]  Phase(Phi  )[deg.]  Ax.Ratio[dB    ]\n------\n" +
                 rows(false,
                      [](int theta, int phi, Complex t, Complex p) {
                          return fmt::format("{} {} {} {} {} {} {} 3", theta, phi, dbi(std::norm(t) + std::norm(p)),
                                             dbi(std::norm(t)), degrees(std::arg(t)), dbi(std::norm(p)),
                                             degrees(std::arg(p)));
                      })},
            {"a.ffe",
             "##File Type: Far field\n##File Format: 7\n\n#Frequency: 3.5E+09\n#Coordinate System: Spherical\n#No. of "
             "Theta Samples: 37\n#No. of Phi Samples: 73\n"
             "#Result Type: Gain\n#No. of Header Lines: 1\n# \"Theta\" \"Phi\" \"Re(Etheta)\" \"Im(Etheta)\" "
             "\"Re(Ephi)\" \"Im(Ephi)\" \"Gain(Theta)\" \"Gain(Phi)\" \"Gain(Total)\"\n" +
                 rows(false, [](int theta, int phi, Complex t, Complex p) {
                     return fmt::format("{} {} {} {} {} {}", theta, phi, parts(t, p), dbi(std::norm(t)),
                                        dbi(std::norm(p)), dbi(std::norm(t) + std::norm(p)));
                 })}};
}

}  // namespace

BOOST_AUTO_TEST_SUITE(antenna_files_suite)

BOOST_AUTO_TEST_CASE(both_cuts_come_back_in_the_planes_through_the_beam) {
    const Scratch scratch;
    scratch.write("twin.msi", msi());
    scratch.write("twin.adf", nsma());
    for (const std::string name : {"twin.msi", "twin.adf"}) {
        const Scene scene = scratch.scene(with_antenna("file: " + name));
        for (int angle = -170; angle <= 180; angle += 10)
            CHECK_NEAR(gain_db(scene, -angle, -6), 17 - level_loss(angle), 0.05);
        for (int down = -80; down <= 80; down += 2)
            CHECK_NEAR(gain_db(scene, -33, -down), 17 - upright_loss((down + 360) % 360), 0.05);
        BOOST_TEST(joined(scene.warnings).empty());
    }
}

BOOST_AUTO_TEST_CASE(every_solver_format_keeps_gain_phase_and_polarization) {
    const Scratch scratch;
    for (const auto& [name, text] : solver_files()) {
        scratch.write(name, text);
        const Scene scene = scratch.scene(with_antenna("file: " + name));
        Random random(3);
        double worst = 0;
        for (int i = 0; i < 200; ++i) {
            const Vec3 direction = i == 0 ? Vec3{0, 0, 1} : random.direction();
            worst = std::max(worst, squared_norm(antenna_field(scene.transmitters[0].antenna, 0, direction) -
                                                 dipole_field(direction)));
        }
        BOOST_TEST(std::sqrt(worst) < 0.01, name << " is off by " << std::sqrt(worst));
        BOOST_TEST(joined(scene.warnings) == "");
        scratch.write("short", text.substr(0, text.rfind('\n', text.size() * 2 / 3)));
        BOOST_TEST(scratch.refusal(with_antenna("file: short")) != "", name << " is accepted without its last third");
    }
}

BOOST_AUTO_TEST_CASE(a_beam_along_z_is_aimed_by_its_boresight) {
    const Scratch scratch;
    std::string text = "theta,phi,gain\n";
    for (int i = 0; i < 37 * 12; ++i)
        text += fmt::format("{},{},{}\n", i / 12 * 5, i % 12 * 30, 10 - std::min(30, i / 12));
    scratch.write("patch.csv", text);
    check_mentions(joined(scratch.scene(with_antenna("file: patch.csv")).warnings), {"90 degrees", "boresight: z"});
    const Scene aimed = scratch.scene(with_antenna("file: patch.csv, boresight: z, azimuth: 40"));
    CHECK_NEAR(gain_db(aimed, 40, 0), 10, 1e-6);
    CHECK_NEAR(gain_db(aimed, 40, 25), 5, 0.01);
    BOOST_TEST(aimed.warnings.empty());
}

BOOST_AUTO_TEST_CASE(a_file_that_is_not_read_is_named_and_so_is_a_missing_column) {
    const Scratch scratch;
    std::string column;
    for (int i = 0; i < 720; ++i) column += "-3.5\n";
    const auto refusal = [&](const std::string& text) {
        scratch.write("pattern", text);
        return scratch.refusal(with_antenna("file: pattern"));
    };
    check_mentions(refusal(column), {"Radio Mobile", "MSI"});
    check_mentions(refusal("PK\x03\x04 and so on"), {"ZIP", "unpack"});
    check_mentions(refusal("theta,phi\n0,0\n"), {"no column 'gain'"});
}

BOOST_AUTO_TEST_CASE(a_row_of_units_and_a_no_break_space) {
    const Scratch scratch;
    std::string text = "theta;phi;gain\n[deg];[deg];[dBd]\n";
    for (int i = 0; i < 7 * 12; ++i) text += fmt::format("{};{};1,5\n", i / 12 * 30, i % 12 * 30);
    scratch.write("units.csv", text);
    CHECK_NEAR(gain_db(scratch.scene(with_antenna("file: units.csv")), 10, 10), 3.65, 1e-6);
    check_mentions(refusal_of("frequency:\u00A028 GHz\nbandwidth: 1 MHz\n"), {"no-break space"});
}

// A tile's own pattern is the reference, written as a solver would.
BOOST_AUTO_TEST_CASE(a_solver_file_serves_as_a_table) {
    const Scratch scratch;
    const auto lit = [](const std::string& profile) {
        return "frequency: 28 GHz\n" + pair_of({30, 0, 0}, {26, -15, 0}) +
               "ris: [{position: [0, 0, 0], normal: [1, 0, 0], size: 0.03, profile: " + profile + "}]\n" + rays(0);
    };
    const Scene given = scratch.scene(lit("{type: geometric, from: tx, to: rx}"));
    const Scattering scattering = given.tiles[0].surface->scatter({0, 0, Polarization::te});
    std::string text = "0 90 91\n0 360 181\n";
    for (int i = 0; i < 91 * 181; ++i) {
        const int theta = i / 181;
        const int phi = 2 * (i % 181);
        const CVec3 field = scattering.far_field(direction_of(theta, phi));
        text += parts(dot(field, direction_of(theta + 90, phi)), dot(field, direction_of(90, phi + 90))) + "\n";
    }
    scratch.write("tile.ffd", text);
    CHECK_NEAR(link_of(scratch.scene(lit("{type: table, file: tile.ffd, incidence: 0, polarization: te}"))).ris_dbm,
               link_of(given).ris_dbm, 0.1);
    check_mentions(scratch.refusal(lit("{type: table, file: tile.ffd}")), {"which wave"});
}

BOOST_AUTO_TEST_CASE(straight_up_or_down_is_the_limit_from_the_front) {
    const auto under_a_tile = [](double ahead) {
        return link_of("frequency: 28 GHz\n" + pair_of({-20, 0, 0}, {-ahead, 0, 0}) +
                       "ris: [{position: [0, 0, 20], normal: [0, 0, -1], up: [0, 1, 0], size: 0.1, profile: {type: "
                       "geometric, from: tx, to: rx}}]\n" +
                       rays(0))
            .ris_dbm;
    };
    CHECK_NEAR(under_a_tile(0), under_a_tile(0.5), 0.3);
}

BOOST_AUTO_TEST_SUITE_END()
