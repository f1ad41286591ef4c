#include "scene/patterns/far_fields.hpp"

#include <algorithm>
#include <atomic>
#include <map>

#include "scene/fields/tile_warnings.hpp"
#include "scene/parallel.hpp"

namespace risray {
namespace {

constexpr double grazing = 1e-6;  // the cosine below which a wave misses the tile

// Adds one incident wave's TE and TM parts to the dyads of `pairs`.
TileState add_incidence(const Tile& tile, const Vec3& direction, std::span<const Vec3> outgoing,
                        std::span<const std::size_t> pairs, std::vector<Dyad>& dyads) {
    TileState state{"one of the waves", 0, 0, !tile.surface->has_data_for(-direction)};
    for (const Polarization polarization : {Polarization::te, Polarization::tm}) {
        const PlaneWave wave = PlaneWave::along(direction, polarization);
        const Scattering scattering = tile.surface->scatter(wave);
        state.reflected_fraction = std::max(state.reflected_fraction, sent_on_at_most(scattering));
        state.truncation_error = std::max(state.truncation_error, scattering.truncation_error);
        state.condition = std::max(state.condition, scattering.condition);
        const Vec3 drive = tile.frame.to_world(wave.electric_field());
        for (const std::size_t pair : pairs) {
            const CVec3 field = tile.frame.to_world(scattering.far_field(tile.frame.to_local(unit(outgoing[pair]))));
            for (int row = 0; row < 3; ++row) dyads[pair][row] += field[row] * drive;
        }
    }
    return state;
}

}  // namespace

FarFields compute_far_fields(const Tile& tile, std::span<const Vec3> incident, std::span<const Vec3> outgoing,
                             const Progress& progress) {
    if (incident.size() != outgoing.size()) throw InputError("give one outgoing direction for each incident one");
    std::map<std::array<double, 3>, std::vector<std::size_t>> by_incidence;
    for (std::size_t pair = 0; pair < incident.size(); ++pair) {
        if (!std::isnormal(length(incident[pair]) * length(outgoing[pair]))) {
            throw InputError("pair " + std::to_string(pair) + " has a direction that is zero or not finite");
        }
        const Vec3 local = tile.frame.to_local(unit(incident[pair]));
        if (local.z < -grazing || (tile.transmits() && local.z > grazing))
            by_incidence[{local.x, local.y, local.z}].push_back(pair);
    }
    const std::vector<std::pair<std::array<double, 3>, std::vector<std::size_t>>> groups(by_incidence.begin(),
                                                                                         by_incidence.end());
    FarFields results{std::vector<Dyad>(incident.size())};
    std::vector<TileState> states(groups.size());
    std::atomic<std::size_t> done = 0;
    parallel_for(groups.size(), [&](std::size_t i) {
        const auto [u, v, w] = groups[i].first;
        states[i] = add_incidence(tile, {u, v, w}, outgoing, groups[i].second, results.dyads);
        progress("far fields", static_cast<double>(++done) / static_cast<double>(groups.size()));
    });
    TileState worst;
    for (const TileState& state : states) {
        worst = {state.wave, std::max(worst.reflected_fraction, state.reflected_fraction),
                 std::max(worst.truncation_error, state.truncation_error), worst.lacks_data || state.lacks_data,
                 std::max(worst.condition, state.condition)};
    }
    warn_about_tile(tile, worst, results.warnings);
    return results;
}

}  // namespace risray
