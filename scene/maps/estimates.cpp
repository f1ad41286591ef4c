#include "scene/maps/estimates.hpp"

#include "scene/checks/validity.hpp"
#include "scene/fields/batches.hpp"
#include "scene/results/decibels.hpp"
#include "scene/sums/completion.hpp"

namespace risray {
namespace {

Propagation for_screening(Propagation propagation) {
    propagation.limits.reflections = std::min(1, propagation.limits.reflections.value_or(1));
    propagation.limits.diffractions = 0;
    return propagation;
}

LinkSums sum_exact_paths_to_all(const FieldSolver& fields, std::size_t points, const Antenna& antenna) {
    const Targets& targets = fields.paths().receivers();
    const std::vector<const Antenna*> antennas(Targets::max_batch_size, &antenna);
    LinkSums sums(fields, points);
    for_each_batch(
        fields, [](double /*share*/) {},
        [&](std::size_t batch) {
            const LinkSums some = sum_exact_paths(fields, {batch}, antennas);
            for (Index slot = 0; const Index point : targets.numbers(batch))
                sums.set_all_at(point, some.all_at(slot++));
        });
    return sums;
}

}  // namespace

std::vector<PointPowers> estimate_powers(const Scene& scene, const Site& walls, const Estimate& estimate,
                                         std::span<const std::uint32_t> cells) {
    const Scene lit{.where = scene.where, .frequency = scene.frequency, .transmitters = estimate.transmitters};
    const Site site(walls, estimate.variants[0].tiles,
                    estimate.screens ? for_screening(walls.propagation) : walls.propagation);
    std::vector<Vec3> points;
    for (const std::uint32_t cell : cells) points.push_back(scene.map->middle(cell));
    const PathFinder paths(site, Medium(site, scene.frequency).wall_loss(), positions(lit.transmitters), points,
                           no_progress, {.only_by_tiles = estimate.only_by_tiles});
    const FieldSolver fields(lit, paths, estimate.variants);
    LinkSums sums = sum_exact_paths_to_all(fields, points.size(), scene.map->antenna);
    if (estimate.floor_dbm) {
        std::vector<Probe> around;
        for (const Vec3& point : points) around.push_back(probe_at(site, point, scene.map->antenna, lit.transmitters));
        const Progress silent = no_progress;
        RemainderSolver solver(fields, *estimate.floor_dbm, silent);
        const Completion completion(solver, fields, Probes(site, std::move(around)), sums,
                                    Completion::Stopping::together);
        for (Index variant = 0; variant < estimate.variants.size(); ++variant) {
            for (Index point = 0; point < points.size(); ++point)
                completion.complete(sums.of(variant, point), variant, {{point, 1}});
        }
    }

    std::vector<PointPowers> powers(estimate.variants.size(), PointPowers(lit.transmitters.size()));
    for (Index variant = 0; variant < powers.size(); ++variant) {
        for (Index from = 0; from < lit.transmitters.size(); ++from) {
            for (Index point = 0; point < points.size(); ++point) {
                const PowerSum& sum = sums.at(variant, point, from);
                const double gain = estimate.only_by_tiles ? sum.through_tiles() : sum.total(Combine::incoherent);
                powers[variant][from].push_back(static_cast<float>(gain * from_db(lit.transmitters[from].power_dbm)));
            }
        }
    }
    return powers;
}

}  // namespace risray
