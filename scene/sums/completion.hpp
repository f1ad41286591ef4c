#pragma once

#include "scene/remainder/remainder_solver.hpp"
#include "scene/sums/corners.hpp"
#include "scene/sums/link_sums.hpp"

namespace risray {

/// The remainders of every variant at some probes, which make exact sums whole.
class Completion {
public:
    /// Of the probes, as in a Watch.
    enum class Stopping : std::uint8_t { together, alone, alone_with_profiles };

    /// `watched` has the exact sums at the first probes.
    Completion(RemainderSolver& solver, const FieldSolver& fields, const Probes& probes, const LinkSums& watched,
               Stopping stopping);

    /// `sums` has one receiver's sum for each transmitter, and `mix` the probes that stand for it. The variant no_index
    /// is the scene without tiles.
    void complete(std::span<PowerSum> sums, Index variant, const Mix& mix) const;

    /// Only if they were asked for.
    DelayProfile profile(Index variant, Index transmitter, Index probe) const;

private:
    const Remainders& direct_of(Index variant) const {
        return variant == no_index || variants_[variant].tiles.empty() ? direct_.bare : direct_.shadowed;
    }

    std::span<const Variant> variants_;
    DirectRemainders direct_;
    std::vector<Remainders> by_tiles_;  // by variant
};

}  // namespace risray
