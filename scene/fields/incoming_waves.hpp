#pragma once

#include "scene/fields/arrival.hpp"
#include "scene/fields/medium.hpp"
#include "scene/paths/path_finder.hpp"

namespace risray {

/// One surface under the waves that come to its tile. Those that are too weak to be solved for have no entry.
using Lighting = std::vector<std::unique_ptr<const Reradiation>>;

/// What another tile sends on of one of its own waves, along one hop. It is one wave, in a part for each piece.
struct HandedWave {
    Index transmitter;
    Index giver;
    const Leg* first_leg;  ///< from the transmitter to that tile
    TileLeg leg;           ///< its turns, length and counts run back to the transmitter
    std::vector<Wave> waves;
    StepsKey path_key;
    double lock = 1;
    bool is_by_a_panel = false;
    bool is_rough = false;  ///< the tiles are too near for their size
};

/// The waves that come onto one face of a tile along exact legs, in the face's frame. They do not depend on its
/// surface.
class IncomingWaves {
public:
    struct Source {
        Index transmitter;
        const TileLeg* leg;
        std::size_t first_wave;  ///< its parts follow in order
        double share = 0;        ///< of the power that the tile gets from this transmitter
        double lock = 1;         ///< as lock_to_reflections gives it
        bool lights = false;     ///< whether the surface is solved for it; if not, launched rays carry it on
        StepsKey path_key;       ///< the same for the tiles of a panel
        const HandedWave* handed = nullptr;
    };

    IncomingWaves(const Scene& scene, const PathFinder& paths, const Medium& medium, Index face);
    /// The sources' shares are of what other tiles hand over. `direct` has the same face's own waves.
    IncomingWaves(const IncomingWaves& direct, const Medium& medium, std::vector<HandedWave> handed);
    IncomingWaves(IncomingWaves&&) = default;

    Index face() const { return face_; }
    const std::vector<Source>& sources() const { return sources_; }
    /// The numbers of those that light the tile.
    const std::vector<Index>& lighting_sources() const { return lighting_sources_; }
    const std::vector<Wave>& waves() const { return waves_; }
    /// The share of the transmitter's power that a wave brings. The first part of a handed wave has that of them all.
    double intercepted(std::size_t wave) const { return intercepted_[wave]; }

    /// Makes the waves anew for the walls at another frequency. Their shares stay.
    void retune(const Scene& scene, const Medium& medium);

    Lighting light(const Surface& surface) const;
    /// Adds one source's entries, unless `lighting` has them.
    void light(const Surface& surface, const Source& source, Lighting& lighting) const;

    /// The share of the transmitter's power that each source brings, or more if the surface amplifies; by first wave.
    std::vector<double> sent_on_at_most(const Lighting& lighting) const;

    /// Whether a part of `source` makes an exact path with an outgoing leg.
    bool joins(const Source& source, const Trail& outgoing) const;

    bool joins_any(const Trail& outgoing) const;

    /// Calls `visit(wave, incoming part, outgoing part's number)` for each pair of parts that makes an exact path.
    template <class Visit>
    void for_each_pair(const Source& source, const TileLeg& outgoing, const Visit& visit) const {
        for (std::size_t wave = source.first_wave; const LegPart& in : source.leg->parts) {
            for (std::size_t i = 0; i < outgoing.parts.size(); ++i) {
                if (pruning_.joins(in.trail.counts, source.share, outgoing.parts[i].trail)) visit(wave, in, i);
            }
            ++wave;
        }
    }

    /// Fills in the amplitude of one pair of legs, as the aperture's coherent sum over their parts, and names the path
    /// by the strongest two. `observers` has the outgoing leg's waves, by part and then by port.
    void sum_parts(const Lighting& lighting, const Source& source, const TileLeg& outgoing,
                   std::span<const Wave> observers, Arrival& arrival) const;

    /// About a surface that amplifies, has not settled, or lacks data for the waves that matter.
    void add_warnings(const Scene& scene, const Tile& tile, const Lighting& lighting, Messages& warnings) const;

private:
    /// By transmitter.
    std::vector<double> totals() const;
    std::unique_ptr<const Reradiation> illuminate(const Surface& surface, std::size_t wave) const;
    void share_out(std::span<const double> least);

    Index face_;
    bool is_back_;
    std::size_t transmitters_;
    double aperture_length_;
    PruningRule pruning_;
    std::vector<Source> sources_;
    std::vector<Index> lighting_sources_;
    std::vector<Wave> waves_;
    std::vector<double> intercepted_;
    std::vector<HandedWave> handed_;
};

}  // namespace risray
