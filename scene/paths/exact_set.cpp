#include "scene/paths/exact_set.hpp"

#include <bit>
#include <numeric>

#include "scene/description/limits.hpp"

namespace risray {
namespace {

// Each order has more legs than the last, and launched rays average better over many. So what a beam must carry
// rises tenfold with each: a room is exact to about four reflections, and a city, whose beams are narrow, to three.
constexpr double least_carried = 1e-9;
constexpr double orders_per_transmission = 0.5;
constexpr double orders_per_edge = 2;

constexpr double typical_wall = 0.1;   // the share of the power that one leaves
constexpr double typical_edge = 0.01;  // the same, away from the shadow boundary
constexpr int max_transmissions_after_an_edge = 3;

constexpr double least_lighting_share = 0.01;
constexpr double least_pair_strength = 4e-3;

}  // namespace

ExactSet::ExactSet(std::vector<Entry> entries, const PathLimits& limits, bool complete)
    : entries_(std::move(entries)),
      straight_(limits.transmissions.value_or(limits::transmissions)),
      complete_(complete) {
    std::ranges::sort(entries_, {}, &Entry::key);
    for (const Entry& entry : entries_) {
        int& most = entry.counts.diffractions > 0 ? diffracted_ : reflected_;
        most = std::max(most, entry.counts.transmissions + entry.allowance.transmissions);
        by_turns_.emplace_back(entry.turns, entry.strength);
    }
    std::ranges::sort(by_turns_, std::greater());
    bucket_shift_ = 63 - static_cast<int>(std::bit_width(entries_.size()));
    buckets_.assign((~std::uint64_t{0} >> bucket_shift_) + 2, 0);
    for (const Entry& entry : entries_) ++buckets_[(entry.key.hash >> bucket_shift_) + 1];
    std::partial_sum(buckets_.begin(), buckets_.end(), buckets_.begin());
}

void ExactSet::extend_exact(Trail& trail, Step step) const {
    const bool after_an_edge = trail.counts.diffractions > step.counts().diffractions;
    if (after_an_edge) {
        Allowance& left = trail.allowance;
        trail.exact = step.reflects() ? left.reflection : step.transmits() && left.transmissions-- > 0;
        left.reflection = false;
        trail.strength *= typical_wall;
        return;
    }
    trail.key = trail.key.then(step);
    if (step.transmits() && trail.counts.reflections == 0) {  // a straight leg needs no beam to find it
        trail.exact = trail.counts.transmissions <= straight_;
        return;
    }
    const Index* bucket = &buckets_[trail.key.hash >> bucket_shift_];
    const std::span near = std::span(entries_).subspan(bucket[0], bucket[1] - bucket[0]);
    const auto entry = std::ranges::find(near, trail.key, &Entry::key);
    trail.exact = entry != near.end();
    if (!trail.exact) return;
    trail.strength = static_cast<float>(entry->strength * (step.diffracts() ? typical_edge : 1));
    trail.allowance = entry->allowance;
}

Trail ExactSet::best_trail(const Turns& turns) const {
    Trail trail;
    double from_the_edge = 1;
    for (const Step turn : turns) {
        if (trail.counts.diffractions == 0) trail.key = trail.key.then(turn);
        trail.counts = trail.counts + turn.counts();
        if (trail.counts.diffractions > 0) from_the_edge *= turn.diffracts() ? typical_edge : typical_wall;
    }
    if (turns.empty()) return trail;
    const auto entry =
        std::ranges::lower_bound(by_turns_, trail.key, std::greater(), &std::pair<StepsKey, float>::first);
    trail.exact = entry != by_turns_.end() && entry->first == trail.key;
    if (trail.exact) trail.strength = static_cast<float>(entry->second * from_the_edge);
    return trail;
}

int ExactSet::max_transmissions(const Turns& turns) const {
    if (turns.empty()) return straight_;
    return std::ranges::any_of(turns, &Step::diffracts) ? diffracted_ : reflected_;
}

bool PruningRule::is_asked_for(const Counts& counts) const {
    const int reflections = limits_.reflections.value_or(0);
    if (counts.diffractions > 0)
        return limits_.allow(counts) && counts.reflections <= std::min(1, reflections) && counts.transmissions == 0;
    return counts.reflections <= reflections && counts.transmissions <= limits_.transmissions.value_or(0);
}

bool PruningRule::earns(const Counts& counts, double carried) const {
    if (!limits_.allow(counts)) return false;
    const double order =
        counts.reflections + orders_per_transmission * counts.transmissions + orders_per_edge * counts.diffractions;
    return is_asked_for(counts) || carried * effort_ >= least_carried * std::pow(10, order);
}

Allowance PruningRule::allowance(const Counts& counts, double carried) const {
    Allowance allowed{earns(counts + Counts{.reflections = 1}, carried * typical_wall)};
    for (int walls = 1; walls <= max_transmissions_after_an_edge; ++walls) {
        if (earns(counts + Counts{.transmissions = walls}, carried *= typical_wall)) ++allowed.transmissions;
    }
    return allowed;
}

bool PruningRule::lights_a_tile(const Counts& counts, double share) const {
    return (counts.diffractions == 0 && is_asked_for(counts)) || share * effort_ >= least_lighting_share;
}

bool PruningRule::joins(const Counts& incoming, double share, const Trail& outgoing) const {
    const Counts counts = incoming + outgoing.counts;
    if (!outgoing.exact || !limits_.allow(counts)) return false;
    return (counts.diffractions == 0 && is_asked_for(counts)) ||
           share * outgoing.strength * effort_ >= least_pair_strength;
}

}  // namespace risray
