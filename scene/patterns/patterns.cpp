#include "scene/patterns/patterns.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "scene/fields/tile_warnings.hpp"
#include "scene/parallel.hpp"
#include "scene/patterns/cell_reports.hpp"
#include "scene/patterns/power_balance.hpp"
#include "scene/results/decibels.hpp"

namespace risray {
namespace {

TilePattern compute_pattern(const Tile& tile, const PatternRequest& request) {
    const SurfaceSummary& summary = tile.surface->summary();
    PlaneWave wave = summary.design;
    wave.polarization = request.polarization;
    if (request.incidence_deg) wave.incidence = radians(*request.incidence_deg);
    if (request.azimuth_deg) wave.azimuth = radians(*request.azimuth_deg);

    if (std::abs(wave.incidence) > pi / 2 && !summary.transmits) {
        throw InputError(tile.where,
                         fmt::format("tile '{}' does not transmit, so the incidence must lie between -90 and "
                                     "90 degrees",
                                     tile.name));
    }
    TilePattern pattern{tile, wave, tile.surface->scatter(wave)};
    const Vec3 along{summary.axis.x, summary.axis.y, 0};
    const auto angle_of = [&](const Harmonic& h) {
        return degrees(std::atan2(dot(h.direction, along), std::abs(h.direction.z)));
    };
    std::ranges::transform(pattern.scattering.harmonics, std::back_inserter(pattern.harmonic_angles_deg), angle_of);
    std::ranges::transform(pattern.scattering.transmitted_harmonics, std::back_inserter(pattern.transmitted_angles_deg),
                           angle_of);
    const Vec3 offset = across(across(wave.direction(), along), {0, 0, 1});
    const double radius = std::sqrt(1 - dot(offset, offset));
    const Vec3 lit_side{0, 0, wave.direction().z < 0 ? 1.0 : -1.0};
    const auto rcs_dbsm = [&](const Vec3& direction) {
        return to_db(4 * pi * squared_norm(pattern.scattering.far_field(direction)));
    };
    for (int tenths = -900; tenths <= 900; ++tenths) {
        const double angle = radians(tenths / 10.0);
        const Vec3 direction = offset + radius * (std::sin(angle) * along + std::cos(angle) * lit_side);
        pattern.angle_deg.push_back(tenths / 10.0);
        pattern.rcs_dbsm.push_back(rcs_dbsm(direction));
        if (summary.transmits) pattern.transmitted_rcs_dbsm.push_back(rcs_dbsm(flipped(direction)));
    }
    return pattern;
}

}  // namespace

PatternResults compute_patterns(const Scene& scene, const PatternRequest& request) {
    if (scene.tiles.empty()) throw InputError(scene.where, "the scene has no tile; add one under 'ris'");
    const double angle = std::abs(request.incidence_deg.value_or(0));
    if (!(std::abs(angle - 90) > 1e-4 && angle <= 180 && std::isfinite(request.azimuth_deg.value_or(0)))) {
        throw InputError(
            "the incidence must lie between -90 and 90 degrees, or up to 180 from behind, and the azimuth must be "
            "finite");
    }
    PatternResults results{std::vector<TilePattern>(scene.tiles.size())};
    parallel_for(scene.tiles.size(),
                 [&](std::size_t i) { results.patterns[i] = compute_pattern(scene.tiles[i], request); });
    for (std::size_t i = 0; const TilePattern& pattern : results.patterns) {
        const Tile& tile = scene.tiles[i++];
        warn_about_polarization(tile, -pattern.wave.direction(), to_complex(pattern.wave.electric_field()),
                                results.warnings);
        warn_about_tile(tile,
                        {fmt::format("a wave at {:.4g} degrees", degrees(pattern.wave.incidence)),
                         sent_on_at_most(pattern.scattering), pattern.scattering.truncation_error,
                         !pattern.tile.surface->has_data_for(-pattern.wave.direction()), pattern.scattering.condition},
                        results.warnings);
    }
    return results;
}

void add_balances(const Scene& scene, PatternResults& results) {
    for (std::size_t i = 0; TilePattern & pattern : results.patterns) {
        const Tile& tile = scene.tiles[i++];
        pattern.balance = balance_of(tile, pattern.wave, pattern.scattering);
        if (std::isnan(pattern.scattering.reflected_fraction))
            pattern.scattering.reflected_fraction = pattern.balance.radiated;
        pattern.cell = cell_report_of(tile);
    }
}

}  // namespace risray
