#pragma once

#include "scene/fields/arrival.hpp"
#include "scene/fields/medium.hpp"
#include "scene/paths/path_finder.hpp"

namespace risray {

/// One surface under the waves that come to its tile. Those that are too weak to be solved for have no entry.
using Lighting = std::vector<std::unique_ptr<const Reradiation>>;

/// The waves that the transmitters send onto one tile along exact legs. They do not depend on its surface.
class IncomingWaves {
public:
    struct Source {
        Index transmitter;
        const TileLeg* leg;
        std::size_t first_wave;  ///< its parts follow in order
        double share = 0;        ///< of the power that the tile gets from this transmitter
        double lock = 1;         ///< as lock_to_reflections gives it
        bool lights = false;     ///< whether the surface is solved for it; if not, launched rays carry it on
    };

    IncomingWaves(const Scene& scene, const PathFinder& paths, const Medium& medium, Index tile);

    const std::vector<Source>& sources() const { return sources_; }
    const std::vector<Wave>& waves() const { return waves_; }
    /// The share of the transmitter's power that a wave brings.
    double intercepted(std::size_t wave) const { return intercepted_[wave]; }

    /// Makes the waves anew for the walls at another frequency. Their shares stay.
    void retune(const Scene& scene, const Medium& medium, Index tile);

    Lighting light(const Surface& surface) const;

    /// Whether a part of `source` makes an exact path with an outgoing leg.
    bool joins(const Source& source, const Trail& outgoing) const;

    /// Fills in the amplitude of one pair of legs, as the aperture's coherent sum over their parts, and names the path
    /// by the strongest two. `observers` has the outgoing leg's waves, by part and then by port.
    void sum_parts(const Lighting& lighting, const Source& source, const TileLeg& outgoing,
                   std::span<const Wave> observers, Arrival& arrival) const;

    /// About a surface that amplifies, has not settled, or lacks data for the waves that matter.
    void add_warnings(const Scene& scene, const Tile& tile, const Lighting& lighting, Messages& warnings) const;

private:
    double aperture_length_;
    Worth worth_;
    std::vector<Source> sources_;
    std::vector<Wave> waves_;
    std::vector<double> intercepted_;
};

}  // namespace risray
