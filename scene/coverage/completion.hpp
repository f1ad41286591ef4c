#pragma once

#include "scene/coverage/link_sums.hpp"
#include "scene/remainder/remainder_solver.hpp"

namespace risray {

/// The probes that stand for a receiver.
struct ProbeShare {
    Index probe;
    double share;
};
using ProbeMix = SmallVector<ProbeShare, 4>;

/// The remainders of every variant at some probes, which make exact sums whole.
class Completion {
public:
    /// `watched` has the exact sums at the first probes.
    Completion(RemainderSolver& solver, const FieldSolver& fields, const Probes& probes, const LinkSums& watched,
               bool each_by_itself);

    /// `sums` has one receiver's sum for each transmitter.
    void complete(std::span<PowerSum> sums, Index variant, const ProbeMix& mix) const;

    /// Only where each probe went by itself.
    DelayProfile profile(Index variant, Index transmitter, Index probe) const;

private:
    const Remainders& direct_of(Index variant) const {
        return variants_[variant].tiles.empty() ? direct_.bare : direct_.shadowed;
    }

    std::span<const Variant> variants_;
    RemainderSolver::Direct direct_;
    std::vector<Remainders> by_tiles_;  // by variant
};

}  // namespace risray
