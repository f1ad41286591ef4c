#pragma once

#include "scene/geometry/world.hpp"

namespace risray {

/// A straight edge with more than half a turn of open space around it, or a gentle fold with a little less.
struct Wedge {
    static constexpr double clearance_length = 3 * tolerance::coplanar;

    Vec3 start;
    Frame frame;  ///< z runs along the edge, x lies in the first face, and y leaves it into the open
    double length = 0;
    double opening = 0;            ///< from the first face round to the second; 2 pi for a free edge
    std::array<Index, 2> panes{};  ///< of the two faces
    Vec3 bisector;                 ///< of the opening
    bool is_smooth = false;        ///< a fold of the terrain, which diffracts only in a row
    double radius = 0;             ///< if the wave takes it for a part of a round body; m
    Index surface = no_index;      ///< that it folds, if it is gentle

    Vec3 at(double along) const { return start + along * frame.z; }
    Vec3 to_local(const Vec3& point) const { return frame.to_local(point - start); }
    Vec3 nearest_to(double along) const { return at(std::clamp(along, 0.0, length)); }
    Vec3 nearest_to(const Vec3& point) const { return nearest_to(dot(point - start, frame.z)); }
    /// Its ends lie on other walls, so a ray that stands for one sets out a little way in.
    Vec3 well_within(double along) const {
        const double inset = std::min(0.01, length / 4);
        return at(std::clamp(along, inset, length - inset));
    }

    /// Keller's law, for two points in its frame: unfolded about its line, the way between them is straight.
    static double place_of_bend(const Vec3& from, const Vec3& to) {
        const double near = risray::length(from.xy());
        return from.z + (to.z - from.z) * near / (near + risray::length(to.xy()) + tolerance::rounding);
    }
    bool is_free_edge() const { return opening > 2 * pi - tolerance::flat_angle; }

    bool is_concave() const { return opening < pi; }
    bool is_gentle() const { return opening < pi + tolerance::gentle_bend; }

    /// Whether a ray grazes a round body here, and `leaving` turns from it towards that body.
    bool is_crept_round(const Vec3& arriving, const Vec3& leaving) const {
        if (radius == 0) return false;
        const double source = angle_towards(-arriving);
        const double turn = dot(cross(arriving, leaving), frame.z);
        return source < opening - pi ? turn > 0 : source > pi && source <= opening && turn < 0;
    }

    /// From the first face, in [0, 2 pi). What lies in that face's plane counts as in the open.
    static double angle_of(Vec2 local) {
        const double angle = std::atan2(local.y, local.x);
        return angle < -tolerance::rounding ? angle + 2 * pi : std::max(angle, 0.0);
    }

    double angle_towards(const Vec3& direction) const {
        return angle_of({dot(direction, frame.x), dot(direction, frame.y)});
    }

    bool is_open_towards(const Vec3& direction) const {
        return (!is_concave() && dot(direction, bisector) >= 0) ||
               angle_towards(direction) <= opening + tolerance::rounding;
    }

    /// A step off the edge into the open, clear of the faces that meet there and of their rounding. It is a little
    /// askew, so that it ends in the plane of no other pane either.
    Vec3 clearance() const { return nudged(clearance_length * bisector); }
};

struct Edges {
    std::vector<Wedge> wedges;
    /// By facet: the first of those that gentle folds join it to. To the wave, they are one curved surface.
    std::vector<Index> surfaces;
};

/// Each stretch of edge is judged by all the panes that touch it. So a seam inside a facet, the foot of a wall and
/// the joint between two buildings are no wedges, and an edge that several panes share is listed once.
Edges find_edges(const World& world, double wavelength);

}  // namespace risray
