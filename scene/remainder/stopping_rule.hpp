#pragma once

#include "scene/tallies/tally.hpp"

namespace risray {

/// The probes that say when enough rays have been launched. They come first among all probes.
struct Watch {
    /// What the exact paths bring, as gains.
    struct Level {
        double whole, by_tiles;
    };

    std::size_t count;
    /// `variant` is no_index for the scene without tiles.
    std::function<Level(Index variant, Index transmitter, Index probe)> exact;
    /// For links: each probe stops by itself, and none aims the rays, so that the others do not change it.
    /// Otherwise all stop together, when 95 % of the watched ones meet the tolerance.
    bool each_by_itself = false;
    bool with_profiles = false;

    /// A map's rays serve all variants, so they go by the scene without tiles.
    double level_for_a_mast(Index transmitter, Index probe) const {
        return exact(each_by_itself ? 0 : no_index, transmitter, probe).whole;
    }
};

/// Says after each round whether a tally has met the tolerance.
struct StoppingRule {
    const Watch& watch;
    /// The gain that an error at a watched probe is judged against.
    std::function<double(Index probe, int antenna, const Remainder&)> yardstick;
    double least_rays = 0;

    /// Of a Sampler or a Replay. False if they are spent first.
    template <class Rounds>
    bool run(Rounds& rounds, Tally& tally) const {
        while (!rounds.is_spent()) {
            rounds.run_round(tally);
            if (rounds.rays() >= least_rays && is_met(tally)) return true;
        }
        return false;
    }

private:
    bool is_met(Tally& tally) const;
    bool is_settled(const Tally& tally, Index probe, int antenna) const;
};

}  // namespace risray
