#include "scene/reading/antennas/file_antenna.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "scene/description/measured_patterns.hpp"
#include "scene/reading/antennas/pattern_files.hpp"
#include "scene/reading/text/strings.hpp"

namespace risray {
namespace {

const Keys axis_names{"x", "y", "z", "-x", "-y", "-z"};
constexpr std::array<Vec3, 6> axis_directions{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {-1, 0, 0}, {0, -1, 0}, {0, 0, -1}}};

Vec3 read_axis(const Value& value) {
    return axis_directions[std::ranges::find(axis_names, value.choice(axis_names)) - axis_names.begin()];
}

// The antenna's axes, in those of its file.
Frame read_mounting(const Fields& fields) {
    const Vec3 ahead = fields.has("boresight") ? read_axis(fields["boresight"]) : Vec3{1, 0, 0};
    const Vec3 up = fields.has("up") ? read_axis(fields["up"]) : ahead.z == 0 ? Vec3{0, 0, 1} : Vec3{1, 0, 0};
    if (dot(up, ahead) != 0) throw fields["up"].error("this is along the boresight; name another axis");
    return {ahead, cross(up, ahead), up};
}

void warn_if_aimed_amiss(const RadiationPattern& pattern, const Frame& mounting, const Value& name,
                         Messages& warnings) {
    const PatternPeak peak = peak_of(pattern);
    const double loss_db = 20 * std::log10(peak.amplitude / peak_of(pattern, radians(45)).amplitude);
    if (!(loss_db > 3)) return;
    const Vec3 in_the_file = mounting.to_world(peak.direction);
    const auto* nearest =
        std::ranges::max_element(axis_directions, {}, [&](const Vec3& axis) { return dot(axis, in_the_file); });
    warnings.add(
        name.where(),
        fmt::format(
            "the pattern peaks {:.0f} degrees from where the antenna is aimed, and is {:.0f} dB or more weaker there; "
            "to aim its beam, give 'boresight: {}'",
            degrees(std::acos(peak.direction.x)), loss_db, axis_names[nearest - axis_directions.begin()]));
}

bool names_another_polarization(const std::string& name) {
    const Keys vertical{"", "v", "vertical", "pol_v", "linear", "0", "none", "n/a", "co", "copolar"};
    return std::ranges::count(vertical, name) == 0;
}

}  // namespace

RadiationPattern read_pattern_file(Fields& fields, ReadContext& context) {
    const Value name = fields["file"];
    const std::filesystem::path path = context.path(name);
    const double frequency = context.scene.frequency;
    Messages& warnings = context.scene.warnings;
    const MeasuredPattern measured =
        parse_antenna_file(context.text_file(path, name.where()), Location::in(path.string()), frequency, warnings);
    // A solver's antenna is narrow-band more often than a vendor's.
    const double band = measured.pattern.field ? 0.05 : 0.25;
    if (measured.frequency > 0 && frequency > 0 && std::abs(std::log(measured.frequency / frequency)) > band) {
        warnings.add(name.where(),
                     fmt::format("this pattern is for {:g} GHz, but the scene is at {:g} GHz, so its gain and its beam "
                                 "may be wrong; use the file for this band",
                                 measured.frequency / 1e9, frequency / 1e9));
    }
    const Frame mounting = read_mounting(fields);
    RadiationPattern pattern = seen_from(mounting, measured.pattern);
    if (fields.has("gain")) {
        const double peak = peak_of(pattern).amplitude;
        pattern = scaled(pattern, std::pow(10, fields["gain"].number(Dimension::gain, {-60, 80}) / 20) / peak);
    } else if (!measured.doubt_about_gain.empty()) {
        warnings.add(name.where(), measured.doubt_about_gain + "; give the peak 'gain' to settle it");
    }
    if (fields.has("polarization")) {
        pattern.field = nullptr;
    } else if (names_another_polarization(measured.polarization)) {
        warnings.add(name.where(),
                     fmt::format("the file's polarization is '{}', but vertical is used, which changes every link's "
                                 "mismatch; give 'polarization'",
                                 printable(measured.polarization)));
    }
    if (!fields.has("boresight")) warn_if_aimed_amiss(pattern, mounting, name, warnings);
    return pattern;
}

}  // namespace risray
