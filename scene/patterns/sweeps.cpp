#include "scene/patterns/sweeps.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <atomic>

#include "scene/fields/tile_warnings.hpp"
#include "scene/parallel.hpp"

namespace risray {
namespace {

std::vector<double> values_of(const SweepRequest& request, double frequency) {
    const std::array<std::array<double, 3>, 4> defaults{
        {{10, 80, 15}, {-60, 60, 61}, {0.8 * frequency, 1.2 * frequency, 41}, {2, 16, 15}}};
    const auto [low, high, count] = defaults[static_cast<int>(request.axis)];
    const double from = request.from.value_or(low);
    const double to = request.to.value_or(high);
    const bool is_angle = request.axis == SweepAxis::reflection || request.axis == SweepAxis::incidence;
    if (!(from < to) || (is_angle ? std::max(-from, to) >= 90 : from < 1) ||
        (request.axis == SweepAxis::cells && to > 128)) {
        throw InputError(
            "a sweep must rise: over angles between -90 and 90 degrees, positive frequencies, or 1 to 128 cells");
    }
    if (request.points < 0 || request.points > 10'000) throw InputError("a sweep takes up to 10 000 points");
    const int points = request.points > 0 ? request.points
                                          : static_cast<int>(request.axis == SweepAxis::cells ? to - from + 1 : count);
    std::vector<double> values;
    for (int i = 0; i < points; ++i) {
        const double value = std::lerp(from, to, i / std::max(1.0, points - 1.0));
        values.push_back(request.axis == SweepAxis::cells ? std::round(value) : value);
    }
    values.erase(std::unique(values.begin(), values.end()), values.end());
    return values;
}

struct Shares {
    double efficiency = NAN;
    double parasitic = NAN;
};

// At the design's own wave, with whether it is transmitted.
std::pair<int, bool> strongest_order(const Surface& surface) {
    Scattering scattering = surface.scatter(surface.summary().design);
    std::vector<Harmonic>& all = scattering.harmonics;
    all.insert(all.end(), scattering.transmitted_harmonics.begin(), scattering.transmitted_harmonics.end());
    const Harmonic beam = std::ranges::max(all, {}, &Harmonic::power_fraction);
    return {beam.order, beam.direction.z * surface.summary().design.direction().z > 0};
}

// Changes `recipe` where the tile is designed anew.
std::shared_ptr<const Surface> surface_at(const Tile& tile, SweepAxis axis, double value, Recipe& recipe) {
    if (axis == SweepAxis::frequency) return tile.surface->at_frequency(value);
    if (axis == SweepAxis::incidence) return tile.surface;
    if (!recipe.steering) throw std::invalid_argument("it has no steering to design it by");
    if (axis == SweepAxis::cells) recipe.cells = static_cast<int>(value);
    if (axis == SweepAxis::reflection) {
        const auto between = recipe.steering->crosses() ? Steering::refracting : Steering::between_angles;
        recipe.steering = between(tile.surface->summary().design.incidence, radians(value));
    }
    return tile.rebuilt(recipe);
}

Shares shares_at(const Tile& tile, double design_frequency, const SweepRequest& request, double value) {
    const double frequency = request.axis == SweepAxis::frequency ? value : design_frequency;
    Recipe recipe = tile.recipe;
    const std::shared_ptr<const Surface> surface = surface_at(tile, request.axis, value, recipe);
    const SurfaceSummary& summary = surface->summary();
    PlaneWave wave{summary.design.incidence, summary.design.azimuth, request.polarization};
    if (request.axis == SweepAxis::incidence)
        wave.incidence = wave.direction().z < 0 ? radians(value) : pi - radians(value);
    const Scattering scattering = surface->scatter(wave);

    if (scattering.condition > doubtful_condition)
        throw std::invalid_argument("its system is ill-conditioned; use fewer cells");

    double wanted = 0;
    if (!scattering.harmonics.empty()) {
        const auto [order, transmitted] = recipe.steering
                                              ? std::pair(recipe.steering->wanted_order(), recipe.steering->crosses())
                                              : strongest_order(*tile.surface);
        for (const Harmonic& harmonic : transmitted ? scattering.transmitted_harmonics : scattering.harmonics)
            wanted += harmonic.order == order ? harmonic.power_fraction : 0;
    } else if (recipe.steering) {
        // The beam's peak over that of an ideal tile, where the grating equation puts it.
        const Vec2 beam = wave.direction().xy() +
                          design_frequency / frequency * (recipe.steering->reflected() - recipe.steering->incident());
        const double cosine = std::sqrt(std::max(0.0, 1 - dot(beam, beam)));
        const double ideal =
            square(summary.size.x * summary.size.y * frequency / speed_of_light) * std::cos(wave.incidence) * cosine;
        wanted = cosine > 0 ? squared_norm(scattering.far_field({beam.x, beam.y, cosine})) / ideal : 0;
    } else {
        throw std::invalid_argument("it has neither orders nor a steering to say which beam is wanted");
    }
    return {wanted, std::max(sent_on_at_most(scattering) - wanted, 0.0)};  // in this order, NaN stays NaN
}

}  // namespace

SweepResults compute_sweep(const Scene& scene, const SweepRequest& request, const Progress& progress) {
    if (scene.tiles.empty()) throw InputError(scene.where, "the scene has no tile; add one under 'ris'");
    SweepResults results{request.axis, values_of(request, scene.frequency)};
    const std::size_t points = results.values.size();
    std::vector<Shares> shares(scene.tiles.size() * points);
    std::vector<std::string> refusals(shares.size());
    std::atomic<std::size_t> done = 0;
    parallel_for(shares.size(), [&](std::size_t i) {
        try {
            shares[i] = shares_at(scene.tiles[i / points], scene.frequency, request, results.values[i % points]);
        } catch (const std::invalid_argument& error) {
            refusals[i] = error.what();
        }
        progress("sweep", static_cast<double>(++done) / static_cast<double>(shares.size()));
    });
    for (std::size_t i = 0; i < shares.size(); ++i) {
        const Tile& tile = scene.tiles[i / points];
        if (i % points == 0) results.tiles.push_back({tile.name});
        results.tiles.back().efficiency.push_back(shares[i].efficiency);
        results.tiles.back().parasitic.push_back(shares[i].parasitic);
        if (!refusals[i].empty())
            results.warnings.add(tile.where,
                                 fmt::format("tile '{}' has gaps in the sweep, where it cannot be built or solved: {}",
                                             tile.name, refusals[i]));
        if (shares[i].efficiency + shares[i].parasitic > 1.001) {
            results.warnings.add(tile.where,
                                 fmt::format("tile '{}' returns more power than it receives in part of the sweep, so "
                                             "those figures need a surface with amplifiers; 'type: passive' needs none",
                                             tile.name));
        }
    }
    return results;
}

}  // namespace risray
