#pragma once

#include <map>

#include "scene/fields/arrival.hpp"

namespace risray {

/// Joins the paths over the tiles of one panel that share their walls into one path, as fields.
class PanelSum {
public:
    void add(const Arrival& arrival, const std::string& panel, const Sequence& incoming, const Sequence& outgoing) {
        Joined& joined = paths_[{panel, arrival.variant, arrival.slot, arrival.transmitter, incoming, outgoing}];
        const Ports sum{joined.arrival.amplitude[0] + arrival.amplitude[0],
                        joined.arrival.amplitude[1] + arrival.amplitude[1]};
        if (power(arrival.amplitude) > joined.strongest)
            joined = {arrival, *arrival.outgoing, power(arrival.amplitude)};
        joined.arrival.amplitude = sum;
    }

    /// Each path takes its route and its delay from its strongest tile.
    void report(const ArrivalSink& sink) {
        for (auto& [key, joined] : paths_) {
            joined.arrival.outgoing = &joined.outgoing;
            if (power(joined.arrival.amplitude) > 0) sink(joined.arrival);
        }
    }

private:
    struct Joined {
        Arrival arrival{};
        Route outgoing;
        double strongest = 0;
    };

    std::map<std::tuple<std::string, Index, Index, Index, Sequence, Sequence>, Joined> paths_;
};

}  // namespace risray
