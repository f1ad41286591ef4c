#pragma once

#include "scene/rays/sampler.hpp"
#include "scene/remainder/lobe_table.hpp"
#include "scene/remainder/tile_feed.hpp"

namespace risray {

/// Launches the rays that one surface makes of the feed of one of its faces.
class TileRays {
public:
    TileRays(const FieldSolver& fields, Index face, const Surface& surface);

    /// The tiles of a site share the work of the first round.
    RaySource source(const TileFeed& feed, const PathLimits& limits) const;

    /// Whether the exact paths hold the ray.
    bool is_exact(const RayTree& tree, const Ray& ray) const {
        const Launch& launch = tree.launches[ray.launch];
        return launch.lighting_share > 0 && pruning_.joins(launch.counts, launch.lighting_share, ray.trail);
    }

private:
    void emit(const TileFeed& feed, const PathLimits& limits, Vec2 place, RandomStream random, RayTree& tree) const;

    const PathFinder& paths_;
    SmallVector<Index, 2> faces_;
    PruningRule pruning_;
    LobeTable fine_;  // for strong waves that are nearly plane
    LobeTable coarse_;
};

}  // namespace risray
