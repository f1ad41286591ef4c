#include "scene/paths/beam_tracer.hpp"

#include <atomic>
#include <mutex>
#include <utility>

#include "scene/parallel.hpp"

namespace risray {
namespace {

/// What the beams of a bundle have met.
struct Sightings {
    std::vector<Beam> children;
    std::vector<WedgeSighting> wedges;
};

// Van Oosterom and Strackee's formula, over a fan of triangles.
double solid_angle(const Beam& beam) {
    double sum = 0;
    const Vec3& a = beam.directions[0];
    for (std::size_t i = 2; i < beam.directions.size(); ++i) {
        const Vec3& b = beam.directions[i - 1];
        const Vec3& c = beam.directions[i];
        sum += 2 * std::atan2(std::abs(dot(a, cross(b, c))), 1 + dot(a, b) + dot(b, c) + dot(c, a));
    }
    return sum;
}

bool sees_a_target(const View& view, std::span<CandidateCollector* const> collectors) {
    return std::ranges::any_of(collectors, [&](const CandidateCollector* one) { return one->any_in_sight(view); });
}

class BundleTracer {
public:
    BundleTracer(const Site& site, const WallLoss& loss, std::span<CandidateCollector* const> collectors,
                 std::size_t bytes_to_keep, const ProgressCallback& progress)
        : site_(site),
          pruning_(site.propagation),
          loss_(loss),
          collectors_(collectors),
          progress_(progress),
          room_(static_cast<std::ptrdiff_t>(bytes_to_keep)) {}

    TracedBeams trace(std::vector<Beam> beams) {
        for (const Beam& beam : beams) {
            whole_angle_ += solid_angle(beam);
            central_angle_ += beam.central ? solid_angle(beam) : 0;
        }
        follow({.beams = std::move(beams)}, 1);
        std::ranges::sort(lit_wedges_, {}, &LitWedge::key);
        if (room_ < 0) kept_ = std::vector<Bundle>();
        return {ExactSet(std::move(entries_), site_.propagation.limits, complete_), std::move(lit_wedges_),
                lacks_straight_legs_, std::move(kept_)};
    }

private:
    struct Workspace {
        View view;
        BeamSplitter splitter;
    };

    Workspace workspace() const { return {View(site_.world), BeamSplitter(site_.world, loss_)}; }

    // A bundle's children split its share of the work. They run in parallel until that is small, and then depth first.
    void follow(Bundle bundle, double share) {
        constexpr double small_share = 1.0 / 2000;
        std::vector<Bundle> pending;
        if (share > small_share) {
            branch(bundle, look_in_parallel(bundle), pending);
            keep(std::move(bundle));
            parallel_for(pending.size(), [&](std::size_t i) {
                follow(std::move(pending[i]), share / static_cast<double>(pending.size()));
            });
            if (!pending.empty()) return;
        } else {
            Workspace own = workspace();
            for (pending.push_back(std::move(bundle)); !pending.empty();) {
                throw_if_cancelled();
                Bundle next = std::move(pending.back());
                pending.pop_back();
                Sightings seen;
                for (const Beam& beam : next.beams) look(next, beam, own, seen);
                branch(next, std::move(seen), pending);
                keep(std::move(next));
            }
        }
        progress_(std::min(1.0, done_ += share));
    }

    void keep(Bundle bundle) {
        if (room_ < 0) return;
        room_ -= static_cast<std::ptrdiff_t>(sizeof(Bundle) + bundle.beams.capacity() * sizeof(Beam));
        const std::lock_guard lock(mutex_);
        kept_.push_back(std::move(bundle));
    }

    Sightings look_in_parallel(const Bundle& bundle) {
        std::vector<Sightings> each(bundle.beams.size());
        parallel_for(each.size(), [&](std::size_t i) {
            Workspace own = workspace();
            look(bundle, bundle.beams[i], own, each[i]);
        });
        Sightings all;
        for (Sightings& some : each) {
            std::ranges::move(some.children, std::back_inserter(all.children));
            std::ranges::move(some.wedges, std::back_inserter(all.wedges));
        }
        return all;
    }

    // Whether beams with these counts are followed. Those that the limits allow leave a remainder if they are not.
    bool admits(const Counts& counts, double carried) {
        if (pruning_.earns(counts, carried)) return true;
        if (!site_.propagation.limits.allow(counts)) return false;
        if (complete_) complete_ = false;
        if (counts.reflections == 0) lacks_straight_legs_ = true;
        return false;
    }

    void look(const Bundle& bundle, const Beam& beam, Workspace& own, Sightings& seen) {
        const BeamSplitter::Wanted wanted{
            admits(bundle.counts + Counts{.reflections = 1}, bundle.carried),
            site_.world.transmits() && admits(bundle.counts + Counts{.transmissions = 1}, bundle.carried)};
        const bool splits = wanted.reflected || wanted.transmitted;
        const bool lights_wedges =
            beam.central && pruning_.earns(bundle.counts + Counts{.diffractions = 1}, bundle.carried);
        own.view.aim(beam);
        if (!splits && !lights_wedges && !sees_a_target(own.view, collectors_)) return;
        own.view.draw_walls();
        for (CandidateCollector* collector : collectors_) collector->add(bundle.turns, own.view);
        if (lights_wedges) add_wedges_in_sight(site_, beam, own.view, seen.wedges);
        if (splits) own.splitter.split(beam, own.view, wanted, seen.children);
    }

    void branch(const Bundle& parent, Sightings seen, std::vector<Bundle>& pending) {
        std::vector<ExactSet::Entry> entries;
        std::ranges::stable_sort(seen.children, {}, &Beam::step);
        for (auto first = seen.children.begin(); first != seen.children.end();) {
            const Step step = *first->step;
            const auto last = std::find_if(first, seen.children.end(), [&](const Beam& b) { return b.step != step; });
            const std::span beams(std::exchange(first, last), last);
            double angle = 0;
            double power = 0;
            for (const Beam& beam : beams) {
                const double own = solid_angle(beam);
                angle += own;
                power += own * beam.strength;
            }
            Bundle child{parent.turns, {}, parent.key.then(step), parent.counts + step.counts(), power / whole_angle_};
            if (!admits(child.counts, child.carried)) continue;
            if (step.reflects()) child.turns.push_back(step);
            entries.push_back({child.key, StepsKey::of(child.turns), static_cast<float>(angle > 0 ? power / angle : 0),
                               child.counts});
            std::ranges::move(beams, std::back_inserter(child.beams));
            pending.push_back(std::move(child));
        }

        std::vector<LitWedge> lit;
        const Counts diffracted = parent.counts + Counts{.diffractions = 1};
        for (const WedgeSighting& sighting : joined_by_wedge(std::move(seen.wedges))) {
            const double carried = sighting.solid_angle * sighting.strength / central_angle_;
            const Step step = Step::diffraction(sighting.wedge);
            lit.push_back({sighting, parent.turns, parent.key.then(step), parent.counts.transmissions, carried});
            if (!pruning_.earns(diffracted, carried)) continue;
            const Allowance allowance = lit.back().allowance.emplace(pruning_.allowance(diffracted, carried));
            entries.push_back({lit.back().key, StepsKey::of(parent.turns).then(step),
                               static_cast<float>(sighting.strength), diffracted, allowance});
        }
        if (entries.empty() && lit.empty()) return;
        const std::lock_guard lock(mutex_);
        entries_.insert(entries_.end(), entries.begin(), entries.end());
        std::ranges::move(lit, std::back_inserter(lit_wedges_));
    }

    const Site& site_;
    PruningRule pruning_;
    const WallLoss& loss_;
    std::span<CandidateCollector* const> collectors_;
    const ProgressCallback& progress_;
    std::atomic<std::ptrdiff_t> room_;  // bytes
    double whole_angle_ = 0;
    double central_angle_ = 0;
    std::atomic<double> done_ = 0;
    std::atomic<bool> complete_ = true;
    std::atomic<bool> lacks_straight_legs_ = false;
    std::mutex mutex_;
    std::vector<ExactSet::Entry> entries_;
    std::vector<LitWedge> lit_wedges_;
    std::vector<Bundle> kept_;
};

}  // namespace

TracedBeams trace_beams(const Site& site, std::vector<Beam> beams, const WallLoss& loss,
                        std::span<CandidateCollector* const> collectors, std::size_t bytes_to_keep,
                        const ProgressCallback& progress) {
    return BundleTracer(site, loss, collectors, bytes_to_keep, progress).trace(std::move(beams));
}

void add_candidates(const World& world, std::span<const Bundle> bundles,
                    std::span<CandidateCollector* const> collectors) {
    parallel_for(bundles.size(), [&](std::size_t i) {
        View view(world);
        for (const Beam& beam : bundles[i].beams) {
            view.aim(beam);
            if (!sees_a_target(view, collectors)) continue;
            view.draw_walls();
            for (CandidateCollector* collector : collectors) collector->add(bundles[i].turns, view);
        }
    });
}

}  // namespace risray
