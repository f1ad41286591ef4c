#include "scene/fields/tile_warnings.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "plugin/cell.hpp"
#include "plugin/floquet/modes.hpp"

namespace risray {

namespace {

struct SentBeam {
    Lobe lobe;
    CVec3 field;
};

std::vector<SentBeam> beams_under(const Surface& surface, const Vec3& direction, const CVec3& field) {
    const auto part = [&](Polarization kind) { return dot(field, PlaneWave::along(direction, kind).electric_field()); };
    std::vector<SentBeam> beams;
    for (const Lobe& lobe : surface.lobes(direction))
        beams.push_back({lobe, part(Polarization::te) * lobe.te + part(Polarization::tm) * lobe.tm});
    return beams;
}

}  // namespace

void warn_about_resonance(const Tile& tile, const Wave& wave, Messages& warnings) {
    constexpr double notable_bend = 0.15;  // of the incident field
    const SurfaceSummary& summary = tile.surface->summary();
    const Vec3 direction = -unit(wave.origin);
    const CVec3 field = across(wave.pattern({}), direction);
    if (!summary.stack || !(squared_norm(field) > 0)) return;
    // The spread of angles in the first Fresnel zone, or in the tile if that is smaller.
    const double wavelength = speed_of_light / tile.frequency;
    const double spread =
        std::max(wavelength / std::max(summary.size.x, summary.size.y), std::sqrt(wavelength / length(wave.origin))) /
        2;
    std::array<std::vector<SentBeam>, 3> beams;
    for (int i = 0; i < 3; ++i) {
        const Vec2 cosines = direction.xy() + (i - 1) * spread * summary.axis;
        if (length(cosines) >= 1) return;
        const Vec3 turned{cosines.x, cosines.y, std::copysign(std::sqrt(1 - dot(cosines, cosines)), direction.z)};
        beams[i] = beams_under(*tile.surface, turned, field / std::sqrt(squared_norm(field)));
    }
    double bend = 0;
    for (const SentBeam& own : beams[1]) {
        const auto is_the_same = [&](const SentBeam& other) {
            return other.lobe.shift == own.lobe.shift && other.lobe.transmitted == own.lobe.transmitted;
        };
        const auto before = std::ranges::find_if(beams[0], is_the_same);
        const auto after = std::ranges::find_if(beams[2], is_the_same);
        if (before != beams[0].end() && after != beams[2].end())
            bend = std::max(bend, std::sqrt(squared_norm(own.field - (before->field + after->field) / 2)));
    }
    if (bend <= notable_bend) return;
    warnings.add(tile.where,
                 fmt::format("tile '{}' resonates near the angle of its strongest wave: its orders' fields bend "
                             "by {:.0f} % within {:.1f} degrees, so its beams may be off by a few decibels; try "
                             "another 'seed' or board, and see 'sweep --over incidence'",
                             tile.name, 100 * bend, degrees(spread)));
}

void warn_about_polarization(const Tile& tile, const Vec3& source, const CVec3& field, Messages& warnings) {
    constexpr double least_share = 0.25;
    const std::shared_ptr<const CellSummary>& printed = tile.surface->summary().cell;
    if (!printed || (printed->cell.has_loads_along(0) && printed->cell.has_loads_along(1))) return;
    const bool is_along_y = printed->cell.has_loads_along(1);
    const CVec2 parts = to_ludwig(field, unit(source));
    const double share = std::norm(is_along_y ? parts.y : parts.x) / squared_norm(parts);
    if (!(share < least_share)) return;
    warnings.add(tile.where,
                 fmt::format("the loads of tile '{}' lie along its {}, and the wave that lights it has only {:.0f} % "
                             "of its power in that polarization, so the tile is nearly a mirror; turn the "
                             "polarization, or the tile's 'up'",
                             tile.name, is_along_y ? "y" : "x", 100 * share));
}

void warn_about_tile(const Tile& tile, const TileState& state, Messages& warnings) {
    if (state.reflected_fraction > doubtful_reflected_fraction) {
        warnings.add(tile.where,
                     fmt::format("tile '{}' returns {:.1f} % of the power of {}, so these results need a surface with "
                                 "amplifiers; for one that can be bought without, use 'type: passive'",
                                 tile.name, 100 * state.reflected_fraction, state.wave));
    }
    if (state.lacks_data) {
        warnings.add(tile.where,
                     fmt::format("tile '{}' is lit from a direction that its table does not cover, so the nearest data "
                                 "stand in, and its beams may be wrong; add that incidence to the table",
                                 tile.name));
    }
    if (state.condition > doubtful_condition) {
        warnings.add(
            tile.where,
            fmt::format(
                "the system for the orders of tile '{}' is ill-conditioned (about {:.0e}), so rounding can make "
                "false beams, and no level by way of this tile can be trusted; use fewer cells, or 'type: passive'",
                tile.name, state.condition));
    } else if (state.truncation_error > doubtful_truncation_error && tile.surface->summary().cell) {
        warnings.add(tile.where,
                     fmt::format("the cell of tile '{}' has settled only to {:.2g} of the incident field, so its "
                                 "states' phases may be a few degrees off; leave out its finest details, and "
                                 "line up edges that nearly agree",
                                 tile.name, state.truncation_error));
    } else if (state.truncation_error > doubtful_truncation_error) {
        const double share = std::min(state.truncation_error, 1.0);
        warnings.add(
            tile.where,
            fmt::format("the orders of tile '{}' do not settle for every wave that lights it, so up to {:.0f} % of "
                        "the power may be in the wrong beam, and the levels by way of this tile are doubtful; {}",
                        tile.name, 100 * share,
                        tile.surface->summary().cells.empty() && !tile.surface->summary().stack
                            ? "check them with 'type: passive', whose cells can be built"
                            : "use fewer cells, or cells with some 'resistance'"));
    }
}

}  // namespace risray
