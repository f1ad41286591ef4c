#pragma once

#include <map>

#include "scene/fields/tile_locks.hpp"

namespace risray {

/// Joins the paths over the tiles of one panel that share their turns into one path, as fields.
class PanelSum {
public:
    void add(const Arrival& arrival, const TileLocks& locks, const std::string& panel, const Turns& incoming,
             const Turns& outgoing) {
        const auto [entry, is_new] =
            paths_.try_emplace({panel, arrival.variant, arrival.slot, arrival.transmitter, incoming, outgoing},
                               Joined{arrival, *arrival.legs[1], locks, power(arrival.amplitude)});
        if (is_new) return;
        Joined& joined = entry->second;
        const Ports sum = joined.arrival.amplitude + arrival.amplitude;
        const TileLocks tightest = locks.to_wall > joined.locks.to_wall ? locks : joined.locks;
        if (power(arrival.amplitude) > joined.strongest)
            joined = {arrival, *arrival.legs[1], locks, power(arrival.amplitude)};
        joined.arrival.amplitude = sum;
        joined.locks = tightest;
    }

    /// Each path takes its legs and its delay from its strongest tile.
    void report(const ArrivalSink& sink) {
        for (auto& [key, joined] : paths_) {
            joined.arrival.legs[1] = &joined.outgoing;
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

    std::map<std::tuple<std::string, Index, Index, Index, Turns, Turns>, Joined> paths_;
};

}  // namespace risray
