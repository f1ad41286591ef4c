#pragma once

#include "scene/remainder/lobe_table.hpp"
#include "scene/remainder/tile_feed.hpp"

namespace risray {

/// Launches the rays that one surface makes of the feed of one of its faces.
class TileRays {
public:
    /// Also told whether the exact paths hold the track.
    using Sink = std::function<void(const Track&, bool is_exact)>;

    TileRays(const FieldSolver& fields, const RayWalker& walker, Index face, const Surface& surface);

    void launch(const TileFeed& feed, Vec2 place, const PathLimits& limits, Dice& dice, const Sink& visit) const;

private:
    const RayWalker& walker_;
    const PathFinder& paths_;
    SmallVector<Index, 2> faces_;
    Worth worth_;
    LobeTable fine_;  // for strong waves that are nearly plane
    LobeTable coarse_;
};

}  // namespace risray
