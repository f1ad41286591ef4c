// Legs over several edges in a row: over roofs and hills, and round corners.
//
// A ray and its single edges are right only while no second edge is in the Fresnel zone. As one comes in, a row takes
// over from them smoothly, so nothing is counted twice and there is no seam.
#pragma once

#include "scene/paths/rows/edge_row.hpp"

namespace risray {

/// They are sought when they are first needed, so threads may share them only after a call of legs().
class Rows {
public:
    Rows() = default;
    /// `in_streets` adds the reflections between each end and its nearest edge.
    Rows(const Site& site, const WallLoss& loss, const Vec3& source, const Vec3& target, bool in_streets);

    /// Each has its share.
    const std::vector<Leg>& legs() const { return found().legs; }

    /// What the rows leave to a leg between the same ends that has at most one edge.
    Share left_to(const Leg& leg) const;

private:
    struct Finder;

    /// What one row stands in for.
    struct Claim {
        Share share;
        Plane section;
        SmallVector<Index, 8> wedges;
        SmallVector<std::array<Step, 2>, 4> descents;  // of an edge and a mirror, in the order of travel
    };

    struct Found {
        std::vector<Leg> legs;
        std::vector<Claim> claims;
    };

    const Found& found() const;
    bool covers(const Claim& claim, const Leg& leg) const;

    const Site* site_ = nullptr;  // null if there can be no rows
    const WallLoss* loss_ = nullptr;
    std::array<Vec3, 2> ends_;
    bool in_streets_ = false;
    mutable std::optional<Found> found_;
};

}  // namespace risray
