#pragma once

#include "scene/paths/leg.hpp"
#include "scene/paths/site.hpp"

namespace risray {

/// The exact leg from one source by way of any turns: mirrors by images, and edges by Keller's law.
class LegSolver {
public:
    LegSolver(const Site& site, const Vec3& source, const Turns& turns, int max_transmissions);

    /// False if there is no such leg to `target`.
    bool solve(const Vec3& target, Leg& leg) const;

private:
    /// A wedge's frame, mirrored in the reflections that follow it.
    struct Edge {
        std::size_t turn;
        Vec3 start;
        Frame frame;

        Vec3 to_local(const Vec3& point) const { return frame.to_local(point - start); }
    };
    using Points = SmallVector<Vec3, 8>;
    using Corners = SmallVector<Interaction, 8>;

    const Plane& mirror_at(std::size_t turn) const { return site_.world.facets()[turns_[turn].place].plane; }
    bool place_edges(const Vec3& target, Points& images, Share& share) const;
    bool trace_back(const Vec3& target, const Points& images, Corners& corners, Leg& leg) const;
    bool skip_round_body(const Interaction& turn, Segment& segment) const;
    bool follow(const Vec3& target, const Corners& corners, Leg& leg) const;

    const Site& site_;
    const Turns& turns_;
    int max_transmissions_;
    Points images_;  // of the source, before the first turn and after each
    SmallVector<Edge, 2> edges_;
};

}  // namespace risray
