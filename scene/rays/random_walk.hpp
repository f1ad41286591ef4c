#pragma once

#include <functional>

#include "scene/fields/medium.hpp"
#include "scene/rays/importance_map.hpp"

namespace risray {

/// Forward Monte Carlo: follows launched rays from wall to wall. Russian roulette and splitting set how many go on in
/// each way, and their weights make up for it, so on average no power is lost however long the path.
class RandomWalk {
public:
    struct Rules {
        PathLimits limits;
        bool tiles_absorb = false;                   ///< or else rays go as if there were none
        const ImportanceMap* importances = nullptr;  ///< without them, a ray goes on from a wall in one way at most
        /// By key. Launches are aimed at these, so other rays are not diffracted there: next-event estimation.
        std::span<const LitWedge> sampled_edges;
    };

    /// Adds the launch that a place in the unit square stands for, if there is one.
    using Emitter = std::function<void(Vec2 place, RandomStream, RayTree&)>;

    explicit RandomWalk(const Medium& medium);

    const Site& site() const { return medium_.site(); }
    const Medium& medium() const { return medium_; }

    /// Traces a batch, a few launches at a time.
    void trace(const Batch& batch, const Emitter& emit, const Rules& rules,
               const std::function<void(const RayTree&)>& visit) const;

private:
    class Walker;

    /// What a ray needs of a pane.
    struct Wall {
        Float3 normal, sideways, upwards;  // of its facet
        std::uint8_t facing;               // of its front, as in Cubes; that of its back differs in the last bit
        bool is_layered;                   // so that another pane may count at a point of it
        Index facet;
        Index material;
    };

    Medium medium_;  // with tables for its slabs
    std::vector<Wall> walls_;
};

}  // namespace risray
