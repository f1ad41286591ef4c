// The line between the legs that are solved exactly and those that launched rays carry. Both sides ask the same set
// about each leg, so none is missed or counted twice.
#pragma once

#include <vector>

#include "scene/paths/leg.hpp"

namespace risray {

/// What may follow an edge in an exact leg: a reflection, if it comes at once, and then transmissions.
struct Allowance {
    bool reflection = false;
    std::uint8_t transmissions = 0;
};

/// The steps that a leg has taken so far.
struct Trail {
    StepsKey key;
    Counts counts;
    bool exact = true;
    float strength = 1;  ///< of an exact leg: roughly the share of its power that the walls leave it
    Allowance allowance;
};

/// The exact legs of one source.
class ExactSet {
public:
    /// A list of steps that beams have followed. It may end at an edge.
    struct Entry {
        StepsKey key;
        StepsKey turns;  ///< the same without its transmissions
        float strength;
        Counts counts;
        Allowance allowance;
    };

    ExactSet() = default;
    /// `complete` says that no beam was dropped for being weak.
    ExactSet(std::vector<Entry> entries, const PathLimits& limits, bool complete);

    /// Whether it holds every leg within the limits that has no edge.
    bool is_complete() const { return complete_; }

    void extend(Trail& trail, Step step) const {
        trail.counts = trail.counts + step.counts();
        if (trail.exact) extend_exact(trail, step);
    }

    /// No exact leg with these turns is stronger, or has fewer steps.
    Trail best_trail(const Turns& turns) const;

    /// No exact leg with these turns passes more walls.
    int max_transmissions(const Turns& turns) const;

private:
    void extend_exact(Trail& trail, Step step) const;

    std::vector<Index> buckets_{0, 0, 0};  // where the entries start whose keys have the same high bits
    int bucket_shift_ = 63;
    std::vector<Entry> entries_;                        // by key
    std::vector<std::pair<StepsKey, float>> by_turns_;  // with the strongest first
    int straight_ = 0;  // the most transmissions of a straight leg, a reflected and a diffracted one
    int reflected_ = 0;
    int diffracted_ = 0;
    bool complete_ = true;
};

/// Which legs earn the cost of being exact.
class PruningRule {
public:
    explicit PruningRule(const Propagation& propagation) : limits_(propagation.limits), effort_(propagation.effort()) {}

    /// A number given as a limit asks for every path up to it, however weak. With an edge, that means one reflection.
    bool is_asked_for(const Counts& counts) const;

    /// `carried` is the share of the source's power that takes these steps.
    bool earns(const Counts& counts, double carried) const;

    /// After an edge, which `counts` includes.
    Allowance allowance(const Counts& counts, double carried) const;

    /// Whether a tile is solved for a wave that brings this share of its power.
    bool lights_a_tile(const Counts& counts, double share) const;

    /// Whether the path that joins such a wave to an outgoing leg is exact.
    bool joins(const Counts& incoming, double share, const Trail& outgoing) const;

private:
    PathLimits limits_;
    double effort_;
};

}  // namespace risray
