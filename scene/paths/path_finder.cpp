#include "scene/paths/path_finder.hpp"

#include <atomic>

#include "scene/parallel.hpp"
#include "scene/paths/leg_solver.hpp"
#include "scene/paths/wedge_fan.hpp"

namespace risray {
namespace {

std::vector<Vec3> local_receivers(std::vector<Vec3> positions, const World& world) {
    for (Vec3& position : positions) position = nudged(position - world.origin());
    return positions;
}

// A tile is not a point, so it looks out from its centre and from near each corner.
std::vector<Beam> beams_from(const Plate& plate) {
    std::vector<Beam> beams = beams_in_front(plate.at({}, Plate::mounting_gap), plate.frame);
    for (const Vec2 corner : plate.outline()) {
        for (Beam& beam : beams_in_front(plate.at(0.99 * corner, Plate::mounting_gap), plate.frame)) {
            beam.central = false;
            beams.push_back(std::move(beam));
        }
    }
    return beams;
}

BatchMask all_of(std::span<const Vec3> batch) { return ~BatchMask{0} >> (Targets::max_batch_size - batch.size()); }

void add_straight_legs(CandidateCollector& collector) {
    const Targets& targets = collector.targets();
    for (Index batch = 0; batch < targets.batch_count(); ++batch) {
        collector.add({}, batch, all_of(targets.points(batch)));
    }
}

// Beams, and then fans from the edges that they light.
TracedBeams search(const Site& site, std::vector<Beam> beams, const WallLoss& loss,
                   std::span<CandidateCollector* const> collectors, const std::string& from, const Progress& progress) {
    TracedBeams traced = trace_beams(site, std::move(beams), loss, collectors,
                                     [&](double share) { progress("beams from " + from, share); });
    const std::vector<LitWedge>& lit = traced.lit_wedges;
    std::atomic<std::size_t> done = 0;
    parallel_for(lit.size(), [&](std::size_t i) {
        add_diffracted_candidates(site, lit[i], collectors);
        progress("edges from " + from, static_cast<double>(++done) / static_cast<double>(lit.size()));
    });
    return traced;
}

}  // namespace

PathFinder::PathFinder(const Site& site, WallLoss loss, const std::vector<Vec3>& transmitters,
                       std::vector<Vec3> receivers, const Progress& progress, const SearchOptions& options)
    : site_(site),
      loss_(std::move(loss)),
      receivers_(local_receivers(std::move(receivers), site.world), options.group_size) {
    for (const Vec3& position : transmitters) {
        transmitters_.push_back(position - site.world.origin());
        if (!options.only_by_tiles) search_from_transmitter(transmitters_.back(), progress);
    }
    for (Index tile = 0; tile < site.plates.size(); ++tile) search_from_tile(tile, progress);
}

void PathFinder::search_from_transmitter(const Vec3& source, const Progress& progress) {
    CandidateCollector collector(receivers_);
    TracedBeams traced = search(site_, beams_all_around(source), loss_, std::array{&collector},
                                "transmitter " + std::to_string(transmitters_.size()), progress);
    if (traced.lacks_straight_legs) add_straight_legs(collector);
    direct_.push_back({std::move(traced.exact), collector.finish()});
}

// One search serves both ends, which makes the geometry reciprocal.
void PathFinder::search_from_tile(Index tile, const Progress& progress) {
    const Targets sources(transmitters_);
    CandidateCollector to_sources(sources);
    CandidateCollector to_receivers(receivers_);
    // Even a target that sees the tile only between the beams' five points has its straight leg.
    add_straight_legs(to_sources);
    add_straight_legs(to_receivers);
    TracedBeams traced = search(site_, beams_from(site_.plates[tile]), loss_, std::array{&to_sources, &to_receivers},
                                "tile " + std::to_string(tile + 1), progress);
    outgoing_.push_back({std::move(traced.exact), to_receivers.finish()});

    const Candidates candidates = to_sources.finish();
    auto& legs = incoming_.emplace_back(transmitters_.size());
    parallel_for(sources.batch_count(), [&](std::size_t batch) {
        for (Index slot = 0; slot < sources.points(batch).size(); ++slot) {
            const Vec3& source = sources.points(batch)[slot];
            std::vector<TileLeg>& own = legs[sources.numbers(batch)[slot]];
            const Rows rows = rows_from(tile, source);
            for (const Candidates::Entry& entry : candidates.of_batch(batch)) {
                if ((entry.reached >> slot & 1U) == 0) continue;
                TileLeg leg = exact_tile_leg(tile, candidates.turns(entry), source, rows);
                if (!leg.parts.empty()) own.push_back(std::move(leg));
            }
            std::ranges::move(legs_along(rows, tile), std::back_inserter(own));
        }
    });
}

Rows PathFinder::rows_from(Index tile, const Vec3& antenna) const {
    const Plate& plate = site_.plates[tile];
    if (plate.plane().height(antenna) <= Plate::mounting_gap) return {};
    return {site_, loss_, plate.at({}, Plate::mounting_gap), antenna, false};
}

std::vector<TileLeg> PathFinder::legs_along(const Rows& rows, Index tile) const {
    std::vector<TileLeg> legs;
    for (const Leg& row : rows.legs()) {
        TileLeg leg = tile_leg_along_a_row(site_.plates[tile], row);
        if (leg.parts.empty()) continue;
        leg.parts[0].passes = plates_passed(site_, leg.parts[0].leg, tile);
        legs.push_back(std::move(leg));
    }
    return legs;
}

TileLeg PathFinder::exact_tile_leg(Index tile, const Turns& turns, const Vec3& antenna, const Rows& rows) const {
    const ExactSet& exact = outgoing_[tile].exact;
    TileLeg leg = solve_tile_leg(site_, site_.plates[tile], turns, exact.max_transmissions(turns), antenna);
    for (auto part = leg.parts.begin(); part != leg.parts.end();) {
        const auto& interactions = part->leg.interactions;
        std::for_each(interactions.rbegin(), interactions.rend(),
                      [&](const Interaction& interaction) { exact.extend(part->trail, interaction.step); });
        part->leg.share = rows.left_to(part->leg);
        if (part->leg.share.power > 0 && part->trail.exact && site_.propagation.limits.allow(part->trail.counts)) {
            part->passes = plates_passed(site_, part->leg, tile);
            ++part;
        } else {
            part = leg.parts.erase(part);
        }
    }
    return leg;
}

void PathFinder::for_each_direct_leg(Index transmitter, Selection receivers,
                                     const std::function<void(Index slot, const Leg&)>& visit) const {
    if (only_by_tiles()) return;
    const auto& [exact, candidates] = direct_[transmitter];
    const std::span<const Vec3> points = receivers_.points(receivers.batch);
    std::vector<Rows> rows(points.size());
    for_each_bit(receivers.slots & all_of(points), [&](Index slot) {
        rows[slot] = {site_, loss_, transmitters_[transmitter], points[slot], true};
        for (const Leg& leg : rows[slot].legs()) visit(slot, leg);
    });
    Leg leg;
    for (const Candidates::Entry& entry : candidates.of_batch(receivers.batch)) {
        if ((entry.reached & receivers.slots) == 0) continue;
        const Turns& turns = candidates.turns(entry);
        const LegSolver solver(site_, transmitters_[transmitter], turns, exact.max_transmissions(turns));
        for_each_bit(entry.reached & receivers.slots, [&](Index slot) {
            if (!solver.solve(points[slot], leg)) return;
            Trail trail;
            for (const Interaction& interaction : leg.interactions)
                direct_[transmitter].exact.extend(trail, interaction.step);
            leg.share = rows[slot].left_to(leg);
            if (leg.share.power > 0 && trail.exact && site_.propagation.limits.allow(trail.counts)) visit(slot, leg);
        });
    }
}

void PathFinder::for_each_outgoing_leg(Index tile, Selection receivers, const std::function<bool(const Trail&)>& wanted,
                                       const std::function<void(Index slot, const TileLeg&)>& visit) const {
    const Search& search = outgoing_[tile];
    const std::span<const Vec3> points = receivers_.points(receivers.batch);
    std::vector<Rows> rows(points.size());
    if (!wanted({})) return;
    for_each_bit(receivers.slots & all_of(points), [&](Index slot) { rows[slot] = rows_from(tile, points[slot]); });
    for (const Candidates::Entry& entry : search.candidates.of_batch(receivers.batch)) {
        const Turns& turns = search.candidates.turns(entry);
        if ((entry.reached & receivers.slots) == 0 || !wanted(search.exact.best_trail(turns))) continue;
        for_each_bit(entry.reached & receivers.slots, [&](Index slot) {
            const TileLeg leg = exact_tile_leg(tile, turns, points[slot], rows[slot]);
            if (!leg.parts.empty()) visit(slot, leg);
        });
    }
    for (Index slot = 0; slot < rows.size(); ++slot) {
        for (const TileLeg& leg : legs_along(rows[slot], tile)) visit(slot, leg);
    }
}

}  // namespace risray
