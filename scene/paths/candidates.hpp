#pragma once

#include "scene/paths/targets.hpp"
#include "scene/paths/view.hpp"

namespace risray {

/// For each batch of targets, the lists of turns that may lead to them. Their order is fixed by the turns alone,
/// so sums over paths do not depend on threads or on which other targets there are.
class Candidates {
public:
    struct Entry {
        Index batch;
        Index list;
        BatchMask reached;
    };

    std::span<const Entry> of_batch(std::size_t batch) const {
        return std::span(entries_).subspan(starts_[batch], starts_[batch + 1] - starts_[batch]);
    }
    const Turns& turns(const Entry& entry) const { return lists_[entry.list]; }

private:
    friend class CandidateCollector;

    std::vector<Turns> lists_;
    std::vector<Entry> entries_;
    std::vector<std::size_t> starts_;
};

/// Gathers candidates from the threads of a parallel_for.
class CandidateCollector {
public:
    explicit CandidateCollector(const Targets& targets);

    const Targets& targets() const { return targets_; }
    bool any_in_sight(const View& view) const;
    /// The targets in the view are candidates for these turns.
    void add(const Turns& turns, const View& view);
    void add(const Turns& turns, Index batch, BatchMask reached);

    Candidates finish();

private:
    struct alignas(128) Share {
        std::vector<Turns> lists;
        std::vector<Candidates::Entry> entries;
    };

    const Targets& targets_;
    std::vector<Share> shares_;
};

}  // namespace risray
