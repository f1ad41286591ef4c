#pragma once

#include "scene/geometry/world.hpp"
#include "scene/paths/leg.hpp"

namespace risray {

/// The rays that leave `apex` through a convex window.
struct Beam {
    Vec3 apex;                ///< the source, or its image
    Convex<Vec3> directions;  ///< to the window's corners; unit vectors
    /// The last one, at the facet that the window lies on and where the rays really start. None for the source's own.
    std::optional<Step> step;
    double strength = 1;  ///< roughly the share of its power that the walls have left it
    bool central = true;  ///< false for a beam from the corner of a tile

    Index facet() const { return step ? step->place : no_index; }
};

/// Exactly what a beam sees first in each direction.
///
/// The directions are cut into convex cells by a tree of planes through the apex, and each cell keeps its nearest
/// facet. Panes are drawn into it from near to far, and those that it already hides are never visited.
class View {
public:
    explicit View(const World& world) : world_(world) {}

    /// Starts on a beam, with nothing in its way yet.
    void aim(const Beam& beam);
    void draw_walls();

    /// Never false for anything that the beam reaches.
    bool may_see(const Box& box) const;
    bool may_see(const Vec3& point) const;

    /// From the first visible point of a segment to the last.
    Span visible_span(const Vec3& start, const Vec3& end) const;

    /// Calls `visit(facet, corners)` for each visible convex piece of a facet.
    template <class Visit>
    void for_each_piece(Visit visit) const {
        Convex<Vec3> corners;
        for (const Cell& cell : cells_) {
            if (cell.front != 0 || cell.facet == no_index) continue;
            corners.clear();
            for (const Vec3& direction : outline(cell))
                corners.push_back(apex_ + direction / dot(cell.plane, direction));
            visit(cell.facet, corners);
        }
    }

private:
    /// Either a split, with its two sides at `front` and `front + 1`, or a leaf (`front` is 0).
    struct Cell {
        /// A split's unit normal. For a leaf, q with q . x = 1 on its facet, x being relative to the apex.
        Vec3 plane;
        double reach = infinity;  ///< nothing farther than this is visible in the cell
        Index front = 0;
        Index facet = no_index;
        Index first_corner = 0;
        Index corner_count = 0;
    };
    struct Occluder {
        Index facet;
        Vec3 plane;          // as in a leaf
        Convex<Vec3> sides;  // unit normals of planes through the apex, facing inwards
    };

    std::span<const Vec3> outline(const Cell& cell) const { return {&corners_[cell.first_corner], cell.corner_count}; }
    Cell leaf(std::span<const Vec3> outline, Index facet, const Vec3& plane);
    void draw(const Pane& pane);
    void draw(const Occluder& occluder, Index cell, std::span<const Vec3> piece);
    void draw_on_leaf(const Occluder& occluder, Index cell);
    bool in_window(const Vec3& centre, const Vec3& half, double margin) const;
    bool reaches(Index cell, const Vec3& centre, const Vec3& half, double nearest, double margin) const;

    void widen(Span& visible, Index cell, const Vec3& start, const Vec3& step, Span part) const;

    const World& world_;
    Vec3 apex_;
    Index window_facet_ = no_index;
    Plane window_;  // relative to the apex, facing away from it
    Convex<Vec3> window_sides_;
    std::vector<Cell> cells_;
    std::vector<Vec3> corners_;
};

}  // namespace risray
