#pragma once

#include "scene/paths/beam_tracer.hpp"
#include "scene/paths/wedge_fan.hpp"
#include "scene/team.hpp"

namespace risray {

/// What a source's beams, and the fans from the edges that they light, have found. It depends on no target.
struct TracedSource : TracedBeams {
    std::vector<FanSector> sectors;  ///< if the bundles are kept
};

struct SourceSearch {
    const Site& site;
    const WallLoss& loss;
    const Progress& progress;
    /// Its processes share the fans, so they must all make the same calls.
    const Team& team;
    std::size_t bytes_to_keep;

    /// Gives the collectors their candidates: from the bundles of `kept`, or by tracing `beams` if that is null.
    std::shared_ptr<const TracedSource> run(const std::string& name, std::vector<Beam> beams,
                                            std::shared_ptr<const TracedSource> kept,
                                            std::span<CandidateCollector* const> collectors) const;
};

}  // namespace risray
