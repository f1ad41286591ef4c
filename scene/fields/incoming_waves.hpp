#pragma once

#include "scene/fields/arrival.hpp"
#include "scene/fields/medium.hpp"
#include "scene/paths/path_finder.hpp"

namespace risray {

/// One surface under every wave that comes to its tile.
using Lighting = std::vector<std::unique_ptr<const Reradiation>>;

/// The waves that the transmitters send onto one tile. They do not depend on its surface.
class IncomingWaves {
public:
    struct Source {
        Index transmitter;
        const Leg* leg;
        std::size_t first_wave;  ///< its parts follow in order
    };

    IncomingWaves(const Scene& scene, const PathFinder& paths, const Medium& medium, Index tile);

    const std::vector<Source>& sources() const { return sources_; }
    const std::vector<Wave>& waves() const { return waves_; }

    /// Adds one pair of legs to `arrival`, as the aperture's coherent sum over all their parts, and names the path by
    /// the strongest two. `observers` has the outgoing leg's waves, by part and then by port.
    void sum_parts(const Lighting& lighting, const Source& source, const Leg& outgoing, std::span<const Wave> observers,
                   Arrival& arrival) const;

    /// About a surface that amplifies, has not settled, or lacks data for the waves that matter.
    void add_warnings(const Scene& scene, const Tile& tile, const Lighting& lighting, Messages& warnings) const;

private:
    double aperture_length_;
    int max_transmissions_;
    std::vector<Source> sources_;
    std::vector<Wave> waves_;
};

}  // namespace risray
