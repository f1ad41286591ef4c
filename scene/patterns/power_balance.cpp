#include "scene/patterns/power_balance.hpp"

#include <numeric>

#include "plugin/floquet/modes.hpp"
#include "plugin/models/array_tile.hpp"
#include "scene/parallel.hpp"

namespace risray {
namespace {

// Directions are (sin a, cos a sin b, cos a cos b). Their steps are finer than the finest fringe of the power pattern,
// so the midpoint rule is all but exact.
std::optional<double> integral_of(const Scattering& scattering, const Tile& tile, const PlaneWave& wave) {
    constexpr double largest_side = 200;  // wavelengths
    const Vec2 sides = tile.frequency / speed_of_light * tile.size();
    if (std::max(sides.x, sides.y) > largest_side) return std::nullopt;
    const auto steps_for = [](double wavelengths) { return static_cast<int>(3.5 * wavelengths) + 24; };
    std::vector<double> rows(steps_for(length(sides)));
    const double step = pi / static_cast<double>(rows.size());
    parallel_for(rows.size(), [&](std::size_t row) {
        const double a = (static_cast<double>(row) + 0.5) * step - pi / 2;
        const int count = steps_for(sides.y * std::cos(a));
        for (int i = 0; i < count; ++i) {
            const double b = pi * ((i + 0.5) / count - 0.5);
            const Vec3 direction{std::sin(a), std::cos(a) * std::sin(b), std::cos(a) * std::cos(b)};
            rows[row] += std::cos(a) * step * pi / count *
                         (squared_norm(scattering.far_field(direction)) +
                          (tile.transmits() ? squared_norm(scattering.far_field(flipped(direction))) : 0));
        }
    });
    return std::accumulate(rows.begin(), rows.end(), 0.0) /
           (tile.size().x * tile.size().y * std::abs(wave.direction().z));
}

PowerBalance balance_of_elements(const Tile& tile, const Vec3& from, const CVec2& field) {
    const PlaneWaveResponse response(dynamic_cast<const ArrayTile&>(*tile.surface).array(), tile.size(), from, field,
                                     circuit_tolerance);
    const ElementLosses losses = response.losses();
    PowerBalance balance{response.radiated(), losses.loads + losses.dielectric};
    ElementBalance& parts = balance.elements.emplace(ElementBalance{.losses = losses});
    if (const std::optional<Steering>& steering = tile.recipe.steering) {
        const Vec2 beam = steering->reflected() - steering->incident() - from.xy();
        if (propagates(beam)) parts.beam_direction = upwards(beam);
    } else {
        parts.beam_direction = response.strongest_beam();
    }
    if (parts.beam_direction) parts.beam = std::min(response.beam_share(*parts.beam_direction), balance.radiated);
    // A beam that is hardly turned and the mirror lobe each hold some of the other.
    parts.mirror = std::min(response.beam_share({-from.x, -from.y, from.z}), balance.radiated - parts.beam);
    parts.other_lobes = balance.radiated - parts.beam - parts.mirror;
    return balance;
}

}  // namespace

PowerBalance balance_of(const Tile& tile, const PlaneWave& wave, const Scattering& scattering) {
    if (scattering.losses) return balance_of_elements(tile, -wave.direction(), ludwig_field_of(wave));
    const double sent = scattering.reflected_fraction + scattering.transmitted_fraction;
    const bool has_orders = !scattering.harmonics.empty();
    if (!has_orders && !std::isnan(sent)) return {sent};  // a table has integrated itself
    return {integral_of(scattering, tile, wave).value_or(sent), has_orders ? std::optional(1 - sent) : std::nullopt};
}

PowerBalance design_balance_of(const Tile& tile, int axis) {
    return balance_of_elements(tile, -tile.surface->summary().design.direction(), {1.0 - axis, 1.0 * axis});
}

}  // namespace risray
