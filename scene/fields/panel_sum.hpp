#pragma once

#include <map>

#include "scene/fields/tile_locks.hpp"

namespace risray {

/// Joins the paths over the tiles of one panel that share their turns into one path, as fields.
class PanelSum {
public:
    /// `path_key` names the turns, with each panel as one tile.
    void add(const Arrival& arrival, const TileLocks& locks, StepsKey path_key) {
        const auto [entry, is_new] =
            paths_.try_emplace({arrival.variant, arrival.slot, arrival.transmitter, path_key},
                               Joined{arrival, *arrival.legs.back(), locks, power(arrival.amplitude)});
        if (is_new) return;
        Joined& joined = entry->second;
        const Ports sum = joined.arrival.amplitude + arrival.amplitude;
        const TileLocks tightest = locks.to_wall > joined.locks.to_wall ? locks : joined.locks;
        if (power(arrival.amplitude) > joined.strongest)
            joined = {arrival, *arrival.legs.back(), locks, power(arrival.amplitude)};
        joined.arrival.amplitude = sum;
        joined.locks = tightest;
    }

    /// Each path takes its legs and its delay from its strongest tile.
    void report(const ArrivalSink& sink) {
        for (auto& [key, joined] : paths_) {
            joined.arrival.legs.back() = &joined.outgoing;
            joined.locks.apply(joined.arrival);
            if (power(joined.arrival.amplitude) > 0) sink(joined.arrival);
        }
    }

private:
    struct Joined {
        Arrival arrival;
        Leg outgoing;
        TileLocks locks;
        double strongest;
    };

    std::map<std::tuple<Index, Index, Index, StepsKey>, Joined> paths_;
};

}  // namespace risray
