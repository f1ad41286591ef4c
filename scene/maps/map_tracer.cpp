#include "scene/maps/map_tracer.hpp"

#include <utility>

#include "scene/checks/limit_warnings.hpp"
#include "scene/checks/validity.hpp"
#include "scene/fields/batches.hpp"
#include "scene/maps/map_cell.hpp"
#include "scene/results/noise.hpp"
#include "scene/results/statistics.hpp"
#include "scene/sharing.hpp"

namespace risray {
namespace {

constexpr std::size_t watched_cells = 200;
constexpr double probe_radii_per_node = 1.5;

}  // namespace

/// The cells that are traced together, and why.
class MapTracer::Band {
public:
    enum Role : std::uint8_t { own = 1, node = 2, watched = 4 };

    Band(const MapGrid& grid, std::span<const Index> own_cells, std::span<const Index> watched_cells,
         const WeakPaths& weak)
        : grid_(grid), roles_(grid.cell_count()) {
        for (const Index cell : own_cells) {
            roles_[cell] |= own;
            if (weak.has_nodes()) weak.for_each_node_around(cell, [&](Index other) { roles_[other] |= node; });
        }
        for (const Index cell : watched_cells) roles_[cell] |= watched;
        for (Index cell = 0; cell < roles_.size(); ++cell) {
            if (roles_[cell] != 0) cells_.push_back(cell);
        }
    }

    std::vector<Vec3> points() const {
        const std::size_t samples = grid_.samples_per_cell();
        std::vector<Vec3> points(cells_.size() * samples);
        parallel_for(cells_.size(), [&](std::size_t i) {
            for (std::size_t sample = 0; sample < samples; ++sample)
                points[i * samples + sample] = grid_.sample(cells_[i], sample);
        });
        return points;
    }

    Index cell_at(const Targets& targets, std::size_t batch, Index slot) const {
        return cells_[targets.numbers(batch)[slot / grid_.samples_per_cell()]];
    }

    /// The first sample of each cell that has the role.
    BatchMask slots_with(Role role, const Targets& targets, std::size_t batch) const {
        BatchMask slots = 0;
        for (std::size_t i = 0; const Index number : targets.numbers(batch))
            slots |= BatchMask{(roles_[cells_[number]] & role) != 0} << i++ * grid_.samples_per_cell();
        return slots;
    }

private:
    const MapGrid& grid_;
    std::vector<std::uint8_t> roles_;  // by cell
    std::vector<Index> cells_;
};

MapTracer::MapTracer(const Scene& scene, const Site& site, std::span<const Variant> variants,
                     std::vector<std::vector<Relay>> relays, std::span<const Index> cells, std::vector<PowerMap>& maps,
                     const Team& team)
    : scene_(scene),
      site_(site),
      grid_(*scene.map),
      variants_(variants),
      relays_(std::move(relays)),
      cells_(cells),
      maps_(maps),
      team_(those_who_share(team)),
      antennas_(Targets::max_batch_size, &grid_.antenna),
      every_path_(Shortlist::of_every_path(scene.transmitters.size(), variants.size())),
      watched_(sample_of(maps[0].counted_cells(), watched_cells)),
      probe_radius_(typical_probe_radius(scene, site, watched_)) {}

// A number of reflections asks for every path in every cell, and a sum of fields needs the phase of each.
bool MapTracer::may_skip_weak_paths() const {
    return !scene_.propagation.limits.reflections && grid_.combine != Combine::coherent;
}

void MapTracer::trace_band(std::span<const Index> cells, const Progress& progress) {
    const bool is_first = !std::exchange(has_begun_, true);
    WeakPaths weak(scene_, site_, variants_, maps_[0], may_skip_weak_paths() ? probe_radii_per_node * probe_radius_ : 0,
                   watched_);
    const Band band(grid_, cells, is_first ? own_watched_cells() : std::vector<Index>(), weak);
    const PathFinder paths(
        site_, Medium(site_, scene_.frequency).wall_loss(), positions(scene_.transmitters), band.points(), progress,
        {.group_size = static_cast<Index>(grid_.samples_per_cell()), .team = is_first ? team_ : Team{}});
    const FieldSolver fields(scene_, paths, variants_);
    if (is_first) {
        for (Index variant = 0; variant < maps_.size(); ++variant)
            maps_[variant].warnings.add(fields.warnings(variant));
        launch_rays(fields, sum_watched(fields, band), progress);
    }
    // Without a remainder, every cell is exact and stays so.
    const bool uses_nodes = weak.has_nodes() && completion_;
    if (uses_nodes) {
        for_each_batch(fields, std::bind_front(progress, "a lattice of cells"),
                       [&](std::size_t batch) { trace_nodes(fields, band, batch, weak); });
    }
    for_each_batch(fields, std::bind_front(progress, "cells"),
                   [&](std::size_t batch) { trace_cells(fields, band, batch, uses_nodes ? &weak : nullptr); });
}

std::vector<Index> MapTracer::own_watched_cells() const {
    std::vector<Index> own;
    for (Index i = 0; i < watched_.size(); ++i) {
        if (team_.takes(i)) own.push_back(watched_[i]);
    }
    return own;
}

LinkSums MapTracer::sum_watched(const FieldSolver& fields, const Band& band) const {
    const Targets& targets = fields.paths().receivers();
    LinkSums sums(fields, watched_.size());
    for_each_batch(
        fields, [](double /*share*/) {},
        [&](std::size_t batch) {
            const BatchMask slots = band.slots_with(Band::watched, targets, batch);
            if (slots == 0) return;
            const LinkSums some =
                sum_exact_paths(fields, {batch, slots}, antennas_, {}, may_skip_weak_paths() ? &every_path_ : nullptr);
            for_each_bit(slots, [&](Index slot) {
                const auto place = std::ranges::lower_bound(watched_, band.cell_at(targets, batch, slot));
                sums.set_all_at(place - watched_.begin(), some.all_at(slot));
            });
        });
    for (Index i = 0; i < watched_.size(); ++i) {
        std::vector<PowerSum> own = sums.all_at(i);
        share(team_, i, own);
        sums.set_all_at(i, own);
    }
    return sums;
}

void MapTracer::launch_rays(const FieldSolver& fields, LinkSums watched, const Progress& progress) {
    RemainderSolver solver(fields, floor_dbm(scene_), progress, team_);
    if (solver.has_work()) {
        probes_.emplace(maps_[0], site_, probe_radius_, watched_, cells_, team_);
        completion_.emplace(solver, fields, probes_->probes(), watched, Completion::Stopping::together);
        for (Index i = 0; i < watched_.size(); ++i) complete(watched, i, {{i, 1}});
    }
    if (scene_.propagation.limits.any()) warn_about_omissions(solver, watched);
}

void MapTracer::warn_about_omissions(RemainderSolver& solver, const LinkSums& watched) {
    const MapProbes sample(maps_[0], site_, probe_radius_, watched_, {});
    const auto direct = solver.omitted_directly(sample.probes());
    for (Index variant = 0; variant < maps_.size(); ++variant) {
        const auto by_tiles = solver.omitted_by_tiles(variant, sample.probes());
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

void MapTracer::complete(LinkSums& sums, Index slot, const Mix& mix) const {
    for (Index variant = 0; variant < maps_.size(); ++variant)
        completion_->complete(sums.of(variant, slot), variant, mix);
}

void MapTracer::trace_nodes(const FieldSolver& fields, const Band& band, std::size_t batch, WeakPaths& weak) const {
    const Targets& targets = fields.paths().receivers();
    const BatchMask slots = band.slots_with(Band::node, targets, batch);
    if (slots == 0) return;
    const auto cell_at = [&](Index slot) { return band.cell_at(targets, batch, slot); };

    Shortlist shortlist(scene_.transmitters.size(), variants_.size());
    for_each_bit(slots, [&](Index slot) { weak.list_for_node(cell_at(slot), slot, shortlist); });
    std::vector<NoteTaker> paths(targets.points(batch).size(), weak.note_taker());
    const auto take_note = [&](const Arrival& arrival) { paths[arrival.slot].add(arrival); };
    LinkSums sums = sum_exact_paths(fields, {batch, slots}, antennas_, take_note, &shortlist);
    for_each_bit(slots, [&](Index slot) {
        const Mix mix = probes_->mix_for(cell_at(slot), 0);
        complete(sums, slot, mix);
        completion_->complete(sums.of(no_index, slot), no_index, mix);
        weak.take_notes(cell_at(slot), paths[slot], sums, slot);
    });
}

void MapTracer::trace_cells(const FieldSolver& fields, const Band& band, std::size_t batch, const WeakPaths* weak) {
    const Targets& targets = fields.paths().receivers();
    const std::size_t samples = grid_.samples_per_cell();
    const BatchMask firsts = band.slots_with(Band::own, targets, batch);
    if (firsts == 0) return;
    const BatchMask slots = firsts * first_slots(samples);
    const auto cell_at = [&](Index slot) { return band.cell_at(targets, batch, slot); };

    std::optional<WeakPaths::Plan> plan;
    if (weak != nullptr) {
        plan.emplace(*weak);
        for_each_bit(slots, [&](Index slot) { plan->add(cell_at(slot), slot % samples, slot); });
    }
    const Shortlist* otherwise = completion_ && may_skip_weak_paths() ? &every_path_ : nullptr;
    LinkSums sums = sum_exact_paths(fields, {batch, slots}, antennas_, {}, plan ? &plan->shortlist() : otherwise);
    if (plan) plan->add_the_unsolved(sums);
    if (completion_)
        for_each_bit(slots, [&](Index slot) { complete(sums, slot, probes_->mix_for(cell_at(slot), slot % samples)); });
    for_each_bit(firsts, [&](Index slot) {
        for (Index variant = 0; variant < maps_.size(); ++variant)
            store_cell(scene_, relays_[variant], sums.of(variant, slot, samples), cell_at(slot), maps_[variant]);
    });
}

}  // namespace risray
