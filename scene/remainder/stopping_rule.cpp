#include "scene/remainder/stopping_rule.hpp"

namespace risray {

bool StoppingRule::is_settled(const Tally& tally, Index probe, int antenna) const {
    constexpr double noise_share = 0.9;
    const Remainder remainder = tally.estimate(probe, 0, antenna);
    const double allowed = relative_tolerance(tally.probes().site().propagation) * yardstick(probe, antenna, remainder);
    if (remainder.noise > noise_share * allowed) return false;
    // One link's blur may be large by mere chance.
    return !watch.each_by_itself || tally.doubtful_blur(probe, antenna) <= allowed;
}

bool StoppingRule::is_met(Tally& tally) const {
    constexpr double settled_share = 0.95;
    double count = 0;
    for (Index probe = 0; probe < watch.count; ++probe) {
        bool all = true;
        for (int antenna = 0; all && antenna < tally.antennas() && !tally.is_closed(probe); ++antenna)
            all = is_settled(tally, probe, antenna);
        if (all && watch.each_by_itself) tally.close(probe);
        count += all ? 1 : 0;
    }
    return count >= (watch.each_by_itself ? 1 : settled_share) * static_cast<double>(watch.count);
}

}  // namespace risray
