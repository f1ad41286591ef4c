#include "scene/paths/path_finder.hpp"

#include "scene/parallel.hpp"
#include "scene/paths/clearance.hpp"
#include "scene/paths/leg_solver.hpp"

namespace risray {
namespace {

std::vector<Vec3> local_receivers(std::vector<Vec3> positions, const World& world) {
    for (Vec3& position : positions) position = world.spot_at(position);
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

BatchMask narrowed(BatchMask slots, const SlotsFor& slots_for, const Turns& turns) {
    return slots != 0 && slots_for ? slots & slots_for(turns) : slots;
}

void add_straight_legs(CandidateCollector& collector) {
    const Targets& targets = collector.targets();
    for (Index batch = 0; batch < targets.batch_count(); ++batch) {
        collector.add({}, batch, first_slots(targets.points(batch).size()));
    }
}

// By target.
std::vector<std::vector<Turns>> lists_of(const Candidates& candidates, const Targets& targets, std::size_t count) {
    std::vector<std::vector<Turns>> lists(count);
    for (Index batch = 0; batch < targets.batch_count(); ++batch) {
        for (const Candidates::Entry& entry : candidates.of_batch(batch)) {
            for_each_bit(entry.reached,
                         [&](Index slot) { lists[targets.numbers(batch)[slot]].push_back(candidates.turns(entry)); });
        }
    }
    return lists;
}

}  // namespace

std::vector<Index> origins_of(const std::vector<Vec3>& transmitters) {
    std::vector<Index> origins;
    for (const Vec3& position : transmitters)
        origins.push_back(std::ranges::find(transmitters, position) - transmitters.begin());
    return origins;
}

PathFinder::PathFinder(const Site& site, WallLoss loss, const std::vector<Vec3>& transmitters,
                       std::vector<Vec3> receivers, const Progress& progress, const SearchOptions& options)
    : site_(site), loss_(std::move(loss)), origins_(origins_of(transmitters)) {
    Fingerprint targets = Fingerprint().add_values<Vec3>(receivers).add_each(site.world.origin(), options.group_size);
    receivers_ = site.lease().find_or_make(targets.add("targets"), [&] {
        return Targets(local_receivers(std::move(receivers), site.world), options.group_size);
    });
    for (const Vec3& position : transmitters) transmitters_.push_back(position - site.world.origin());
    const std::size_t sources = std::max<std::size_t>(1, transmitters.size() + site.faces.size());
    const SourceSearch search{site, loss_, progress, options.team, site.lease().bytes_to_keep() / sources};
    for (Index number = 0; !options.only_by_tiles && number < transmitters.size(); ++number) {
        const Fingerprint key = site.key_for("beams from a mast").add_each(transmitters_[number]);
        direct_.push_back(
            origins_[number] != number
                ? direct_[origins_[number]]
                : find_or_search(key, targets, options.team,
                                 std::bind_front(&PathFinder::search_from_transmitter, this, number, search)));
    }
    std::vector<Vec3> senders = transmitters_;
    for (const Face& other : site.faces) {
        if (site.propagation.tiles == 2) senders.push_back(other.plate.at({}, 2 * Plate::mounting_gap));
    }
    targets.add_values<Vec3>(senders);
    for (Index face = 0; face < site.faces.size(); ++face) {
        const Plate& plate = site.faces[face].plate;
        const Fingerprint key = site.key_for("beams from a tile").add_each(plate.centre, plate.frame, plate.size);
        outgoing_.push_back(find_or_search(
            key, targets, options.team, std::bind_front(&PathFinder::search_from_face, this, face, senders, search)));
        auto& legs = incoming_.emplace_back(transmitters_.size());
        parallel_for(legs.size(), [&](std::size_t from) { legs[from] = legs_to_face(face, from); });
    }
}

std::shared_ptr<const PathFinder::Search> PathFinder::find_or_search(const Fingerprint& source,
                                                                     const Fingerprint& targets, const Team& team,
                                                                     const std::function<Search(Kept)>& search) const {
    Lease& lease = site_.lease();
    const Fingerprint key = Fingerprint(source).add_each(targets);
    std::shared_ptr<const Search> found = lease.find<Search>(key);
    Kept kept = lease.find<TracedSource>(source);
    // If one process of a team must trace, all take their share.
    std::array must_trace{found || (kept && !kept->bundles.empty()) ? 0.0F : 1.0F};
    team.merge(must_trace);
    if (!found || must_trace[0] > 0) found = std::make_shared<const Search>(search(must_trace[0] > 0 ? nullptr : kept));
    lease.put(key, found);
    lease.put(source, found->source);
    return found;
}

PathFinder::Search PathFinder::search_from_transmitter(Index transmitter, const SourceSearch& search, Kept kept) const {
    CandidateCollector collector(*receivers_);
    kept = search.run("transmitter " + std::to_string(transmitter + 1), beams_all_around(transmitters_[transmitter]),
                      std::move(kept), std::array{&collector});
    if (kept->lacks_straight_legs) add_straight_legs(collector);
    return {std::move(kept), collector.finish()};
}

// One search serves both ends, which makes the geometry reciprocal.
PathFinder::Search PathFinder::search_from_face(Index face, const std::vector<Vec3>& senders,
                                                const SourceSearch& search, Kept kept) const {
    const Targets sources(senders);
    CandidateCollector to_sources(sources);
    CandidateCollector to_receivers(*receivers_);
    // Even a target that sees the tile only between the beams' five points has its straight leg.
    add_straight_legs(to_sources);
    add_straight_legs(to_receivers);
    kept = search.run("tile " + std::to_string(site_.faces[face].tile + 1), beams_from(site_.faces[face].plate),
                      std::move(kept), std::array{&to_sources, &to_receivers});
    return {std::move(kept), to_receivers.finish(), lists_of(to_sources.finish(), sources, senders.size())};
}

std::vector<TileLeg> PathFinder::legs_to_face(Index face, Index transmitter) const {
    const Rows rows = rows_from(face, transmitters_[transmitter]);
    std::vector<TileLeg> legs;
    for (const Turns& turns : outgoing_[face]->to_senders[transmitter]) {
        TileLeg leg = exact_tile_leg(face, turns, transmitters_[transmitter], rows);
        if (!leg.parts.empty()) legs.push_back(std::move(leg));
    }
    std::ranges::move(legs_along(rows, face), std::back_inserter(legs));
    return legs;
}

std::vector<Hop> PathFinder::hops(Index from, Index to, bool in_pieces,
                                  const std::function<bool(const Trail&)>& wanted) const {
    constexpr double strong = 0.1;  // a leg whose shadows are worth many pieces
    if (!wanted({})) return {};
    const Plate& source = site_.faces[from].plate;
    const Vec2 size = site_.faces[to].plate.size;
    const Rows rows = rows_from(to, source.at({}, Plate::mounting_gap));
    const std::vector<Turns>& lists = outgoing_[to]->to_senders.at(transmitters_.size() + from);
    const std::vector<TileLeg> along_rows = legs_along(rows, to);
    std::vector<Hop> found(lists.size());
    parallel_for(lists.size(), [&](std::size_t i) {
        const Trail best = exact_from_face(to).best_trail(lists[i]);
        if (!wanted(best)) return;
        const int in_shadows = !in_pieces || best.counts.diffractions > 0 ? 0 : best.strength > strong ? 8 : 2;
        found[i] = solve_hop(source, size, site_.wavelength, in_shadows,
                             [&](const Vec3& point) { return exact_tile_leg(to, lists[i], point, rows); });
    });
    for (const TileLeg& row : along_rows)
        found.push_back(solve_hop(source, size, site_.wavelength, 0, [&](const Vec3& /*centre*/) { return row; }));
    std::erase_if(found, [](const Hop& hop) { return hop.empty(); });
    return found;
}

Rows PathFinder::rows_from(Index face, const Vec3& antenna) const {
    const Plate& plate = site_.faces[face].plate;
    if (plate.plane().height(antenna) <= Plate::mounting_gap) return {};
    return {site_, loss_, plate.at({}, Plate::mounting_gap), antenna, false};
}

std::vector<TileLeg> PathFinder::legs_along(const Rows& rows, Index face) const {
    std::vector<TileLeg> legs;
    for (const Leg& row : rows.legs()) {
        TileLeg leg = tile_leg_along_a_row(site_.faces[face].plate, row);
        if (leg.parts.empty()) continue;
        leg.parts[0].passes = plates_passed(site_, leg.parts[0].leg, site_.faces[face].tile);
        legs.push_back(std::move(leg));
    }
    return legs;
}

TileLeg PathFinder::exact_tile_leg(Index face, const Turns& turns, const Vec3& antenna, const Rows& rows,
                                   double reach) const {
    const ExactSet& exact = exact_from_face(face);
    TileLeg leg = solve_tile_leg(site_, site_.faces[face].plate, turns, exact.max_transmissions(turns), antenna);
    for (auto part = leg.parts.begin(); part != leg.parts.end();) {
        const auto& interactions = part->leg.interactions;
        std::for_each(interactions.rbegin(), interactions.rend(),
                      [&](const Interaction& interaction) { exact.extend(part->trail, interaction.step); });
        Leg& way = part->leg;
        way.share = way.share * rows.left_to(way);
        // A leg without an edge lights only its own part of the tile, whose outline blurs its end.
        if (part->trail.counts.diffractions > 0) way.share = way.share * share_in_the_clear(site_, loss_, exact, way);
        if (way.share.power > 0 && part->trail.exact && site_.propagation.limits.allow(part->trail.counts)) {
            part->passes = plates_passed(site_, way, site_.faces[face].tile, reach);
            ++part;
        } else {
            part = leg.parts.erase(part);
        }
    }
    return leg;
}

void PathFinder::for_each_direct_leg(Index transmitter, Selection receivers,
                                     const std::function<void(Index slot, const Leg&)>& visit,
                                     const SlotsFor& slots_for) const {
    if (only_by_tiles()) return;
    const Search& search = *direct_[transmitter];
    const ExactSet& exact = search.source->exact;
    const Vec3& source = transmitters_[transmitter];
    const std::span<const Vec3> points = receivers_->points(receivers.batch);
    const BatchMask slots = receivers.slots & first_slots(points.size());
    std::vector<Rows> rows(points.size());
    for_each_bit(slots, [&](Index slot) { rows[slot] = {site_, loss_, source, points[slot], true}; });
    Leg leg;
    const auto visit_what_is_left = [&](Index slot) {
        if (leg.share.power > 0) leg.share = leg.share * share_in_the_clear(site_, loss_, exact, leg);
        if (leg.share.power > 0) visit(slot, leg);
    };
    for_each_bit(narrowed(slots, slots_for, {along_a_row}), [&](Index slot) {
        for (const Leg& row : rows[slot].legs()) {
            leg = row;
            visit_what_is_left(slot);
        }
    });
    leg.row = {};
    for (const Candidates::Entry& entry : search.candidates.of_batch(receivers.batch)) {
        const Turns& turns = search.candidates.turns(entry);
        const BatchMask tried = narrowed(entry.reached & slots, slots_for, turns);
        if (tried == 0) continue;
        const LegSolver solver(site_, source, turns, exact.max_transmissions(turns));
        for_each_bit(tried, [&](Index slot) {
            if (!solver.solve(points[slot], leg)) return;
            Trail trail;
            for (const Interaction& interaction : leg.interactions) exact.extend(trail, interaction.step);
            if (!trail.exact || !site_.propagation.limits.allow(trail.counts)) return;
            leg.share = leg.share * rows[slot].left_to(leg);
            visit_what_is_left(slot);
        });
    }
}

void PathFinder::for_each_outgoing_leg(Index face, Selection receivers, const std::function<bool(const Trail&)>& wanted,
                                       const std::function<void(Index slot, const TileLeg&)>& visit,
                                       const SlotsFor& slots_for, double turned_reach) const {
    if (!wanted({})) return;
    const Search& search = *outgoing_[face];
    const std::span<const Vec3> points = receivers_->points(receivers.batch);
    const BatchMask slots = receivers.slots & first_slots(points.size());
    std::vector<Rows> rows(points.size());
    for_each_bit(slots, [&](Index slot) { rows[slot] = rows_from(face, points[slot]); });
    for (const Candidates::Entry& entry : search.candidates.of_batch(receivers.batch)) {
        const Turns& turns = search.candidates.turns(entry);
        const BatchMask tried = narrowed(entry.reached & slots, slots_for, turns);
        if (tried == 0 || !wanted(exact_from_face(face).best_trail(turns))) continue;
        const double reach = turns.empty() ? PlatePass::max_detour : turned_reach;
        for_each_bit(tried, [&](Index slot) {
            const TileLeg leg = exact_tile_leg(face, turns, points[slot], rows[slot], reach);
            if (!leg.parts.empty()) visit(slot, leg);
        });
    }
    for_each_bit(narrowed(slots, slots_for, {along_a_row}), [&](Index slot) {
        for (const TileLeg& leg : legs_along(rows[slot], face)) visit(slot, leg);
    });
}

}  // namespace risray
