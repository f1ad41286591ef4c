#include "scene/coverage/map_tracer.hpp"

#include <atomic>
#include <utility>

#include "scene/coverage/limit_warnings.hpp"
#include "scene/coverage/map_cell.hpp"
#include "scene/coverage/noise.hpp"
#include "scene/coverage/statistics.hpp"
#include "scene/coverage/validity.hpp"
#include "scene/parallel.hpp"

namespace risray {
namespace {

constexpr std::size_t watched_cells = 200;

}  // namespace

MapTracer::MapTracer(const Scene& scene, const Site& site, std::span<const Variant> variants,
                     std::vector<std::vector<Relay>> relays, std::span<const Index> cells, std::vector<PowerMap>& maps)
    : scene_(scene),
      site_(site),
      grid_(*scene.map),
      variants_(variants),
      relays_(std::move(relays)),
      cells_(cells),
      maps_(maps),
      antennas_(Targets::max_batch_size, &grid_.antenna),
      watched_(sample_of(maps[0].counted_cells(), watched_cells)) {}

void MapTracer::trace_band(std::span<const Index> band, const Progress& progress) {
    const bool is_first = !std::exchange(has_begun_, true);
    const std::size_t samples = grid_.samples_per_cell();
    std::vector<Vec3> points((band.size() + (is_first ? watched_.size() : 0)) * samples);
    parallel_for(points.size() / samples, [&](std::size_t i) {
        const Index cell = i < band.size() ? band[i] : watched_[i - band.size()];
        for (std::size_t sample = 0; sample < samples; ++sample)
            points[i * samples + sample] = grid_.sample(cell, sample);
    });
    const PathFinder paths(site_, Medium(site_, scene_.frequency).wall_loss(), positions(scene_.transmitters),
                           std::move(points), progress, {static_cast<Index>(samples)});
    const FieldSolver fields(scene_, paths, variants_);
    if (is_first) {
        for (Index variant = 0; variant < maps_.size(); ++variant)
            maps_[variant].warnings.add(fields.warnings(variant));
        launch_rays(fields, sum_watched(fields, band.size()), progress);
    }
    std::atomic<std::size_t> done = 0;
    parallel_for(paths.receivers().batch_count(), [&](std::size_t batch) {
        trace_batch(fields, batch, band);
        progress("cells", static_cast<double>(++done) / static_cast<double>(paths.receivers().batch_count()));
    });
}

LinkSums MapTracer::sum_watched(const FieldSolver& fields, std::size_t first_watched) const {
    const Targets& targets = fields.paths().receivers();
    const std::size_t samples = grid_.samples_per_cell();
    LinkSums sums(fields, watched_.size());
    parallel_for(targets.batch_count(), [&](std::size_t batch) {
        const std::span<const Index> numbers = targets.numbers(batch);
        BatchMask slots = 0;
        for (std::size_t i = 0; i < numbers.size(); ++i) slots |= BatchMask{numbers[i] >= first_watched} << i * samples;
        if (slots == 0) return;
        const LinkSums some = sum_exact_paths(fields, {batch, slots}, antennas_);
        for_each_bit(slots,
                     [&](Index slot) { sums.copy_receiver(numbers[slot / samples] - first_watched, some, slot); });
    });
    return sums;
}

void MapTracer::launch_rays(const FieldSolver& fields, LinkSums watched, const Progress& progress) {
    RemainderSolver solver(fields, floor_dbm(scene_), progress);
    if (solver.has_work()) {
        completion_.emplace(solver, fields, probes_.emplace(scene_, site_, watched_, cells_).probes(), watched, false);
        for (Index variant = 0; variant < maps_.size(); ++variant) {
            for (Index i = 0; i < watched_.size(); ++i)
                completion_->complete(watched.of(variant, i), variant, {{i, 1}});
        }
    }
    if (scene_.propagation.limits.any()) warn_about_omissions(solver, watched);
}

void MapTracer::warn_about_omissions(RemainderSolver& solver, const LinkSums& watched) {
    const MapProbes sample(scene_, site_, watched_, {});
    const auto direct = solver.omitted(no_index, sample.probes());
    for (Index variant = 0; variant < maps_.size(); ++variant) {
        const auto by_tiles = solver.omitted(variant, sample.probes());
        std::vector<LimitedResult> cells(watched_.size());
        for (Index i = 0; i < cells.size(); ++i) {
            for (Index from = 0; const Device& transmitter : scene_.transmitters) {
                cells[i].milliwatts +=
                    from_db(transmitter.power_dbm) * watched.at(variant, i, from).total(Combine::incoherent);
                cells[i].add(transmitter, direct[from][i]);
                cells[i].add(transmitter, by_tiles[from++][i]);
            }
        }
        warn_about_limits(scene_, cells, true, maps_[variant].warnings);
    }
}

void MapTracer::trace_batch(const FieldSolver& fields, std::size_t batch, std::span<const Index> band) {
    const std::span<const Index> numbers = fields.paths().receivers().numbers(batch);
    const std::size_t samples = grid_.samples_per_cell();
    BatchMask slots = 0;
    for (std::size_t slot = 0; slot < numbers.size() * samples; ++slot)
        slots |= BatchMask{numbers[slot / samples] < band.size()} << slot;
    LinkSums sums = sum_exact_paths(fields, {batch, slots}, antennas_);
    for (std::size_t i = 0; i < numbers.size(); ++i) {
        if (numbers[i] >= band.size()) continue;
        const Index cell = band[numbers[i]];
        for (std::size_t sample = 0; completion_ && sample < samples; ++sample) {
            const ProbeMix mix = probes_->mix_for(cell, sample);
            for (Index variant = 0; variant < maps_.size(); ++variant)
                completion_->complete(sums.of(variant, i * samples + sample), variant, mix);
        }
        for (Index variant = 0; variant < maps_.size(); ++variant)
            store_cell(scene_, relays_[variant], sums.of(variant, i * samples, samples), cell, maps_[variant]);
    }
}

}  // namespace risray
