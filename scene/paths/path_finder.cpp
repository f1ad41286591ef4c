#include "scene/paths/path_finder.hpp"

#include <atomic>

#include "scene/parallel.hpp"
#include "scene/paths/diffracted.hpp"
#include "scene/paths/images.hpp"
#include "scene/paths/lit_wedges.hpp"

namespace risray {
namespace {

class TargetSearch final : public BeamVisitor {
public:
    explicit TargetSearch(std::vector<CandidateCollector*> collectors) : collectors_(std::move(collectors)) {}

    bool wants(const Beam& /*beam*/, const View& empty_view) override {
        return std::ranges::any_of(collectors_,
                                   [&](const CandidateCollector* c) { return c->any_in_sight(empty_view); });
    }

    void visit(const Beam& beam, const View& view) override {
        for (CandidateCollector* collector : collectors_) collector->add(beam.reflections, view);
    }

private:
    std::vector<CandidateCollector*> collectors_;
};

std::vector<Vec3> local_receivers(std::vector<Vec3> positions, const World& world) {
    for (Vec3& position : positions) position = nudged(position - world.origin());
    return positions;
}

// A tile is not a point, so it looks out from its centre and from near each corner.
std::vector<Beam> beams_from(const Plate& plate) {
    std::vector<Beam> beams = beams_in_front(plate.at({}, Plate::mounting_gap), plate.frame);
    for (const Vec2 corner : plate.outline()) {
        std::ranges::move(beams_in_front(plate.at(0.99 * corner, Plate::mounting_gap), plate.frame),
                          std::back_inserter(beams));
    }
    return beams;
}

// The straight leg is tried for every target, even one that sees the tile only between those points.
void add_straight_legs(const Targets& targets, CandidateCollector& collector) {
    for (Index batch = 0; batch < targets.batch_count(); ++batch) {
        collector.add({}, batch, ~BatchMask{0} >> (Targets::max_batch_size - targets.points(batch).size()));
    }
}

template <class Visit>
void for_each_leg(const Site& site, Index tile, const Targets& targets, const Candidates& candidates, std::size_t batch,
                  int max_reflections, Visit visit) {
    for (const Candidates::Entry& entry : candidates.of_batch(batch)) {
        if (std::ssize(candidates.sequence(entry)) > max_reflections) break;
        for_each_bit(entry.reached, [&](Index slot) {
            Leg leg = solve_leg(site, tile, candidates.sequence(entry), targets.points(batch)[slot]);
            if (!leg.parts.empty()) visit(slot, std::move(leg));
        });
    }
}

}  // namespace

PathFinder::PathFinder(const Site& site, const std::vector<Vec3>& transmitters, std::vector<Vec3> receivers,
                       const Progress& progress, const SearchOptions& options)
    : site_(site), receivers_(local_receivers(std::move(receivers), site.world), options.group_size) {
    for (const Vec3& position : transmitters) {
        transmitters_.push_back(position - site.world.origin());
        if (!options.only_by_tiles) search_from_transmitter(transmitters_.back(), progress);
    }
    for (Index tile = 0; tile < site.plates.size(); ++tile) search_from_tile(tile, progress);
}

void PathFinder::search_from_transmitter(const Vec3& source, const Progress& progress) {
    const std::string from = " from transmitter " + std::to_string(transmitters_.size());
    CandidateCollector collector(receivers_);
    TargetSearch search({&collector});
    trace_beams(site_.world, beams_all_around(source), site_.limits, search,
                [&](double share) { progress("beams" + from, share); });
    if (!site_.wedges.empty()) {
        const std::vector<LitWedge> lit = find_lit_wedges(site_, source);
        std::atomic<std::size_t> done = 0;
        parallel_for(lit.size(), [&](std::size_t i) {
            add_diffracted_candidates(site_, source, lit[i], collector);
            progress("edges" + from, static_cast<double>(++done) / static_cast<double>(lit.size()));
        });
    }
    direct_.push_back(collector.finish());
}

// One search serves both ends, which makes the geometry reciprocal.
void PathFinder::search_from_tile(Index tile, const Progress& progress) {
    const Targets sources(transmitters_);
    CandidateCollector to_sources(sources);
    CandidateCollector to_receivers(receivers_);
    add_straight_legs(sources, to_sources);
    add_straight_legs(receivers_, to_receivers);
    if (site_.limits.reflections > 0) {
        const std::string stage = "beams from tile " + std::to_string(tile + 1);
        TargetSearch search({&to_sources, &to_receivers});
        trace_beams(site_.world, beams_from(site_.plates[tile]), site_.limits, search,
                    [&](double share) { progress(stage, share); });
    }
    outgoing_.push_back(to_receivers.finish());

    const Candidates candidates = to_sources.finish();
    auto& legs = incoming_.emplace_back(transmitters_.size());
    parallel_for(sources.batch_count(), [&](std::size_t batch) {
        for_each_leg(site_, tile, sources, candidates, batch, site_.limits.reflections,
                     [&](Index slot, Leg leg) { legs[sources.numbers(batch)[slot]].push_back(std::move(leg)); });
    });
}

void PathFinder::for_each_route(Index transmitter, std::size_t batch,
                                const std::function<void(Index slot, const Route&)>& visit) const {
    if (direct_.empty()) return;
    const Candidates& candidates = direct_[transmitter];
    Route route;
    for (const Candidates::Entry& entry : candidates.of_batch(batch)) {
        if (entry.reached == 0) continue;
        const auto solve_all = [&](const auto& solver) {
            for_each_bit(entry.reached, [&](Index slot) {
                if (solver.solve(receivers_.points(batch)[slot], route)) visit(slot, route);
            });
        };
        const Sequence& sequence = candidates.sequence(entry);
        if (std::ranges::any_of(sequence, is_wedge)) {
            solve_all(WedgeSolver(site_, transmitters_[transmitter], sequence));
        } else {
            solve_all(ImageSolver(site_, transmitters_[transmitter], sequence));
        }
    }
}

void PathFinder::for_each_outgoing_leg(Index tile, std::size_t batch,
                                       const std::function<void(Index slot, const Leg&)>& visit) const {
    int reflections_left = -1;
    for (const std::vector<Leg>& legs : incoming_[tile]) {
        if (!legs.empty())
            reflections_left = std::max(reflections_left, site_.limits.reflections - legs.front().reflections());
    }
    for_each_leg(site_, tile, receivers_, outgoing_[tile], batch, reflections_left, visit);
}

}  // namespace risray
