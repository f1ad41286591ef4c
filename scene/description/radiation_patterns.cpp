#include "scene/description/radiation_patterns.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

namespace risray {
namespace {

double amplitude_of(double gain_db) { return std::exp(gain_db * (std::numbers::ln10 / 20)); }

/// A horn's pattern, relative to its peak.
struct GaussianBeam {
    Vec2 widths;

    // Low enough that the floor holds about 1 % of the power, however narrow the beam.
    double floor_db() const { return std::min(-30.0, 10 * std::log10(widths.x * widths.y / 1000)); }

    double level_db(const Vec3& direction) const {
        const double sine = std::hypot(direction.y, direction.z);
        if (sine < 1e-12) return direction.x > 0 ? 0 : floor_db();
        const double scale = std::atan2(sine, direction.x) / sine;
        return std::max(floor_db(),
                        -12 * square(scale) * (square(direction.y / widths.x) + square(direction.z / widths.y)));
    }

    double directivity_db() const {
        constexpr int rings = 200;
        constexpr int spokes = 48;
        double mean = 0;
        for (int i = 0; i < rings; ++i) {
            const double place = (i + 0.5) / rings;  // the angle is pi place^3, which crowds rings into the beam
            const double angle = pi * place * place * place;
            for (int j = 0; j < spokes; ++j) {
                const double around = pi / 2 * (j + 0.5) / spokes;
                const Vec3 direction{std::cos(angle), std::sin(angle) * std::cos(around),
                                     std::sin(angle) * std::sin(around)};
                mean += square(amplitude_of(level_db(direction))) * std::sin(angle) * 1.5 * pi * place * place /
                        (rings * spokes);
            }
        }
        return -10 * std::log10(mean);
    }
};

GaussianBeam round_beam_with(double gain_db) {
    double width = 1;
    for (int step = 0; step < 12; ++step)
        width *= amplitude_of(GaussianBeam{{width, width}}.directivity_db() - gain_db);
    return {{width, width}};
}

// The sum of `count` unit phasors, `phase` apart and centred on zero.
double line_factor(int count, double phase) {
    const double sine = std::sin(phase / 2);
    return std::abs(sine) > 1e-9 ? std::sin(count * phase / 2) / sine
                                 : count * std::cos(count * phase / 2) / std::cos(phase / 2);
}

}  // namespace

RadiationPattern dipole_pattern() {
    constexpr double directivity = 1.6409224;
    return {[](const Vec3& direction) {
        const double sine = length(direction.xy());
        return sine > 1e-9 ? std::sqrt(directivity) * std::cos(pi / 2 * direction.z) / sine : 0;
    }};
}

RadiationPattern sector_pattern() {
    constexpr double width = radians(65);
    return {[](const Vec3& direction) {
                const double azimuth = std::atan2(direction.y, direction.x);
                const double elevation = std::atan2(direction.z, length(direction.xy()));
                return amplitude_of(8 - std::min(30.0, 12 * (square(azimuth / width) + square(elevation / width))));
            },
            width / 2};
}

RadiationPattern horn_pattern(std::optional<double> gain_dbi, std::optional<Vec2> beamwidths) {
    constexpr double data_sheet_rounding = 1;  // dB
    if (!gain_dbi && !beamwidths) throw std::invalid_argument("a horn needs 'gain' or 'beamwidth'");
    const GaussianBeam beam = beamwidths ? GaussianBeam{*beamwidths} : round_beam_with(*gain_dbi);
    const double gain = gain_dbi.value_or(beam.directivity_db());
    if (gain > beam.directivity_db() + data_sheet_rounding) {
        throw std::invalid_argument(fmt::format("a beam this wide has at most {:.1f} dBi", beam.directivity_db()));
    }
    return {[beam, gain](const Vec3& direction) { return amplitude_of(gain + beam.level_db(direction)); },
            std::min(beam.widths.x, beam.widths.y) / 2};
}

std::vector<Vec3> element_offsets(const PlanarArray& array, double wavelength) {
    std::vector<Vec3> offsets;
    for (int column = 0; column < array.columns; ++column) {
        for (int row = 0; row < array.rows; ++row) {
            offsets.push_back(wavelength * Vec3{0, (column - (array.columns - 1) / 2.0) * array.spacing.x,
                                                ((array.rows - 1) / 2.0 - row) * array.spacing.y});
        }
    }
    return offsets;
}

RadiationPattern array_pattern(const RadiationPattern& element, const PlanarArray& array) {
    const double longest = std::max((array.columns - 1) * array.spacing.x, (array.rows - 1) * array.spacing.y);
    return {[element, array](const Vec3& direction) {
                const Vec3 offset = 2 * pi * (direction - array.steering);
                const double factor = line_factor(array.columns, offset.y * array.spacing.x) *
                                      line_factor(array.rows, offset.z * array.spacing.y) /
                                      std::sqrt(array.columns * array.rows);
                return element.amplitude ? factor * element.amplitude(direction) : factor;
            },
            1 / (1 / element.detail + pi * longest)};
}

}  // namespace risray
