#pragma once

#include "scene/parallel.hpp"
#include "scene/tallies/tally.hpp"

namespace risray {

/// One source's remainders, by probe. Both lists are empty if it has none.
struct SourceRemainders {
    std::vector<Remainder> remainders;
    std::vector<DelayProfile> profiles;

    Remainder at(Index probe) const { return remainders.empty() ? Remainder{} : remainders[probe]; }

    void add(const Tally& tally, int account, int antenna,
             const std::function<Remainder(Remainder)>& adjusted = std::identity()) {
        remainders.resize(tally.probes().size());
        profiles.resize(tally.has_profiles() ? remainders.size() : 0);
        parallel_for(remainders.size(), [&](Index probe) {
            const Remainder more = adjusted(tally.estimate(probe, account, antenna));
            remainders[probe].add(more);
            if (tally.has_profiles() && more.power > 0) profiles[probe].add(tally.profile(probe, account, antenna), 1);
        });
    }
};

/// By transmitter.
using Remainders = std::vector<SourceRemainders>;

}  // namespace risray
