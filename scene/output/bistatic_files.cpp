#include "scene/output/bistatic_files.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "plugin/tiles.hpp"
#include "scene/results/decibels.hpp"

namespace risray {
namespace {

std::string bistatic_rows(const Surface& surface, const PlaneWave& wave, double frequency, int steps) {
    const Scattering scattering = surface.scatter(wave);
    const std::string start = fmt::format("{:.10g},{:.8g},{:.8g},{}", frequency / 1e9, degrees(wave.incidence),
                                          degrees(wave.azimuth), wave.polarization == Polarization::te ? "te" : "tm");
    const auto level = [](Complex f) {
        return fmt::format("{:.3f},{:.2f}", std::max(-200.0, to_db(4 * pi * std::norm(f))), degrees(std::arg(f)));
    };
    std::string rows;
    for (int i = 0; i <= steps; ++i) {
        for (int j = 0; j < 4 * steps; ++j) {
            const Vec3 travel = PlaneWave{pi / 2 * i / steps, pi / 2 * j / steps}.direction();
            const Vec3 towards{travel.x, travel.y, -travel.z};
            const CVec3 field = scattering.far_field(towards);
            const auto [copolar, crosspolar] = ludwig_basis(wave, towards);
            rows += fmt::format("{},{:.5f},{:.5f},{},{}\n", start, 90.0 * i / steps, 90.0 * j / steps,
                                level(dot(field, copolar)), level(dot(field, crosspolar)));
        }
    }
    return rows;
}

}  // namespace

void write_bistatic_tables(const Scene& scene, const PatternResults& results, const std::vector<double>& incidences,
                           ResultFolder& folder) {
    constexpr double max_rows = 5e6;
    if (!std::ranges::all_of(incidences, [](double angle) { return std::abs(angle) <= 89.9; }))
        throw InputError("a table's incidences must lie between -89.9 and 89.9 degrees");
    const double frequency = scene.frequency;
    std::vector<std::string> names;
    for (const TilePattern& pattern : results.patterns) names.push_back(pattern.tile.name);
    names = safe_file_names(names);
    for (std::size_t i = 0; const TilePattern& pattern : results.patterns) {
        // Ten samples across a beam keep the interpolation within 0.05 dB of its peak.
        const double side = std::max(pattern.tile.size().x, pattern.tile.size().y);
        const double steps = std::max(45.0, std::ceil(pi / 2 * 10 * side * frequency / speed_of_light));
        const std::vector<double> angles =
            incidences.empty() ? std::vector{degrees(pattern.wave.incidence)} : incidences;
        if (scene.tiles[i].transmits())
            throw InputError(scene.tiles[i].where,
                             "a table has only the front, so it cannot hold a tile that transmits");
        if (8 * square(steps) * static_cast<double>(angles.size()) > max_rows) {
            throw InputError(scene.tiles[i].where,
                             "the table would have over 5 million rows; use a smaller tile or fewer incidences");
        }
        std::string csv =
            "frequency_ghz,incidence_deg,azimuth_deg,polarization,theta_deg,phi_deg,rcs_dbsm,phase_deg,xrcs_dbsm,"
            "xphase_deg\n";
        for (const double angle : angles) {
            for (const Polarization polarization : {Polarization::te, Polarization::tm}) {
                csv += bistatic_rows(*pattern.tile.surface, {radians(angle), pattern.wave.azimuth, polarization},
                                     frequency, static_cast<int>(steps));
            }
        }
        folder.write(names[i++] + "-table.csv", csv);
    }
}

}  // namespace risray
