#include "scene/patterns/patterns.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "scene/coverage/decibels.hpp"
#include "scene/fields/tile_warnings.hpp"
#include "scene/parallel.hpp"

namespace risray {
namespace {

TilePattern compute_pattern(const Tile& tile, const PatternRequest& request) {
    const SurfaceSummary& summary = tile.surface->summary();
    PlaneWave wave = summary.design;
    wave.polarization = request.polarization;
    if (request.incidence_deg) wave.incidence = radians(*request.incidence_deg);
    if (request.azimuth_deg) wave.azimuth = radians(*request.azimuth_deg);

    TilePattern pattern{tile, wave, tile.surface->scatter(wave)};
    const Vec3 along{summary.axis.x, summary.axis.y, 0};
    for (const Harmonic& harmonic : pattern.scattering.harmonics) {
        pattern.harmonic_angles_deg.push_back(
            degrees(std::atan2(dot(harmonic.direction, along), harmonic.direction.z)));
    }
    const Vec3 offset = across(across(wave.direction(), along), {0, 0, 1});
    const double radius = std::sqrt(1 - dot(offset, offset));
    for (int tenths = -900; tenths <= 900; ++tenths) {
        const double angle = radians(tenths / 10.0);
        const Vec3 direction = offset + radius * (std::sin(angle) * along + Vec3{0, 0, std::cos(angle)});
        pattern.angle_deg.push_back(tenths / 10.0);
        pattern.rcs_dbsm.push_back(to_db(4 * pi * squared_norm(pattern.scattering.far_field(direction))));
    }
    return pattern;
}

}  // namespace

std::vector<MountedTile> designed_tiles(const Scene& scene) {
    std::vector<MountedTile> tiles;
    std::ranges::copy_if(scene.tiles, std::back_inserter(tiles),
                         [](const Tile& tile) { return tile.surface->summary().synthesis != nullptr; });
    if (tiles.empty()) {
        throw InputError(
            scene.where,
            "no tile has a profile to design; give one as in profile: {type: passive, incidence: 0, reflection: 70}");
    }
    return tiles;
}

PatternResults compute_patterns(const Scene& scene, const PatternRequest& request) {
    if (scene.tiles.empty()) throw InputError(scene.where, "the scene has no tile; add one under 'ris'");
    if (!(std::abs(request.incidence_deg.value_or(0)) < 89.9999 && std::isfinite(request.azimuth_deg.value_or(0)))) {
        throw InputError("the incidence must lie between -90 and 90 degrees, and the azimuth must be finite");
    }
    PatternResults results{std::vector<TilePattern>(scene.tiles.size())};
    parallel_for(scene.tiles.size(),
                 [&](std::size_t i) { results.patterns[i] = compute_pattern(scene.tiles[i], request); });
    for (std::size_t i = 0; const TilePattern& pattern : results.patterns) {
        warn_about_tile(scene.tiles[i++],
                        {fmt::format("a wave at {:.4g} degrees", degrees(pattern.wave.incidence)),
                         pattern.scattering.reflected_fraction, pattern.scattering.truncation_error,
                         !pattern.tile.surface->has_data_for(-pattern.wave.direction()), pattern.scattering.condition},
                        results.warnings);
    }
    return results;
}

}  // namespace risray
