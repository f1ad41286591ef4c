#include "scene/placement/trial.hpp"

#include "scene/coverage/decibels.hpp"
#include "scene/coverage/link_sums.hpp"
#include "scene/remainder/remainder_solver.hpp"

namespace risray {
namespace {

Propagation for_screening(Propagation propagation) {
    propagation.limits.reflections = std::min(1, propagation.limits.reflections.value_or(1));
    propagation.limits.diffractions = 0;
    return propagation;
}

// Only what lifts a cell to the threshold matters here, so that is the floor.
void add_remainders(const FieldSolver& fields, const std::vector<Vec3>& cells, const Antenna& antenna,
                    double threshold_dbm, std::vector<std::vector<double>>& gains) {
    const Site& site = fields.paths().site();
    std::vector<Probe> around;
    for (const Vec3& centre : cells) {
        const Vec3 point = nudged(centre - site.world.origin());
        around.push_back({point, probe_radius(site, point, fields.scene().transmitters), &antenna});
    }
    const Probes probes(site, std::move(around));
    const Progress silent = no_progress;
    RemainderSolver solver(fields, threshold_dbm, silent);
    const Watch watch{probes.size(), [&](Index variant, Index /*transmitter*/, Index cell) {
                          return Watch::Level{gains[variant][cell], gains[variant][cell]};
                      }};
    for (Index variant = 0; variant < gains.size(); ++variant) {
        const Remainders found = solver.by_tiles(variant, probes, watch, Remainders(1));
        for (Index cell = 0; cell < probes.size(); ++cell) gains[variant][cell] += found[0].at(cell).power;
    }
}

}  // namespace

std::vector<std::vector<double>> power_by_one_tile(const Scene& scene, const Site& walls, const Plate& mount,
                                                   std::span<const Variant> variants, const std::vector<Vec3>& cells,
                                                   bool in_full) {
    const Device& transmitter = scene.transmitters[scene.placement->transmitter];
    const Scene lit{.where = scene.where, .frequency = scene.frequency, .transmitters = {transmitter}};
    const Site site(walls, {mount}, in_full ? walls.propagation : for_screening(walls.propagation));
    const PathFinder paths(site, Medium(site, scene.frequency).wall_loss(), {transmitter.position}, cells, no_progress,
                           {.only_by_tiles = true});
    const FieldSolver fields(lit, paths, variants);
    const std::vector<const Antenna*> antennas(Targets::max_batch_size, &scene.map->antenna);
    std::vector powers(variants.size(), std::vector<double>(cells.size()));
    for (std::size_t batch = 0; batch < paths.receivers().batch_count(); ++batch) {
        const LinkSums sums = sum_exact_paths(fields, {batch}, antennas);
        for (Index slot = 0; const Index cell : paths.receivers().numbers(batch)) {
            for (Index variant = 0; variant < variants.size(); ++variant)
                powers[variant][cell] = sums.at(variant, slot, 0).through_tiles();
            ++slot;
        }
    }
    if (in_full) add_remainders(fields, cells, scene.map->antenna, scene.placement->threshold_dbm, powers);
    for (std::vector<double>& gains : powers) {
        for (double& gain : gains) gain *= from_db(transmitter.power_dbm);
    }
    return powers;
}

}  // namespace risray
