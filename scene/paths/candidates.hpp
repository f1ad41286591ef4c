#pragma once

#include "scene/paths/targets.hpp"
#include "scene/paths/view.hpp"

namespace risray {

/// For each batch of targets, the sequences that may lead to them. Their order is fixed by the sequences alone,
/// so sums over paths do not depend on threads or on which other targets there are.
class Candidates {
public:
    struct Entry {
        Index batch;
        Index sequence;
        BatchMask reached;
    };

    std::span<const Entry> of_batch(std::size_t batch) const {
        return std::span(entries_).subspan(starts_[batch], starts_[batch + 1] - starts_[batch]);
    }
    const Sequence& sequence(const Entry& entry) const { return sequences_[entry.sequence]; }

private:
    friend class CandidateCollector;

    std::vector<Sequence> sequences_;
    std::vector<Entry> entries_;
    std::vector<std::size_t> starts_;
};

/// Gathers candidates from the threads of a parallel_for.
class CandidateCollector {
public:
    explicit CandidateCollector(const Targets& targets);

    const Targets& targets() const { return targets_; }
    bool any_in_sight(const View& view) const;
    /// The targets in the view are candidates for this sequence.
    void add(const Sequence& sequence, const View& view);
    void add(const Sequence& sequence, Index batch, BatchMask reached);

    Candidates finish();

private:
    struct alignas(128) Share {
        std::vector<Sequence> sequences;
        std::vector<Candidates::Entry> entries;
    };

    const Targets& targets_;
    std::vector<Share> shares_;
};

}  // namespace risray
