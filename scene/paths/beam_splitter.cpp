#include "scene/paths/beam_splitter.hpp"

namespace risray {
namespace {

// Visible pieces of a facet share a window while their hull is at most this much larger than they are.
// A loose window costs candidates that then fail; a tight one costs more beams.
constexpr double max_slack = 1.25;

Frame frame_of(const Plane& plane) {
    const Vec3 x = any_perpendicular(plane.normal);
    return {x, cross(plane.normal, x), plane.normal};
}

// One beam through each of the given faces of a cube, or through the face's upper half.
std::vector<Beam> cube_beams(const Vec3& source, const Frame& frame, double lowest) {
    std::vector<Beam> beams;
    const auto add = [&](std::initializer_list<Vec3> corners) {
        Beam& beam = beams.emplace_back(Beam{source});
        for (const Vec3& corner : corners) beam.directions.push_back(unit(frame.to_world(corner)));
    };
    const std::array<Vec2, 4> around{{{1, 1}, {-1, 1}, {-1, -1}, {1, -1}}};
    for (std::size_t i = 0; i < 4; ++i) {
        const Vec2 a = around[i];
        const Vec2 b = around[(i + 1) % 4];
        add({{a.x, a.y, lowest}, {b.x, b.y, lowest}, {b.x, b.y, 1}, {a.x, a.y, 1}});
    }
    for (const double z : {1.0, lowest}) {
        if (z != 0) add({{1, 1, z}, {-1, 1, z}, {-1, -1, z}, {1, -1, z}});
    }
    return beams;
}

}  // namespace

std::vector<Beam> beams_all_around(const Vec3& source) { return cube_beams(source, {}, -1); }

std::vector<Beam> beams_in_front(const Vec3& source, const Frame& frame) { return cube_beams(source, frame, 0); }

void BeamSplitter::split(const Beam& beam, const View& seen, Wanted wanted, std::vector<Beam>& children) {
    wanted_ = wanted;
    pieces_.clear();
    seen.for_each_piece([&](Index facet, const Convex<Vec3>& corners) {
        if (!wanted.reflected && !world_.facets()[facet].transmits) return;
        const Frame frame = frame_of(world_.facets()[facet].plane);
        Piece& piece = pieces_.emplace_back(Piece{facet});
        for (const Vec3& corner : corners) piece.corners.push_back(frame.to_local(corner).xy());
        piece.centre = mean_corner(view(piece.corners));
        piece.area = std::abs(signed_area(view(piece.corners)));
    });
    order_.clear();
    for (const Piece& piece : pieces_) order_.push_back(&piece);
    std::ranges::sort(order_, {}, [](const Piece* piece) { return std::pair(piece->facet, piece); });
    for (auto first = order_.begin(); first != order_.end();) {
        const auto last =
            std::find_if(first, order_.end(), [&](const Piece* p) { return p->facet != (*first)->facet; });
        join(beam, {first, last}, children);
        first = last;
    }
}

void BeamSplitter::join(const Beam& parent, std::span<const Piece*> pieces, std::vector<Beam>& children) {
    points_.clear();
    double area = 0;
    Box centres;
    for (const Piece* piece : pieces) {
        points_.insert(points_.end(), piece->corners.begin(), piece->corners.end());
        area += piece->area;
        const Vec3 centre{piece->centre.x, piece->centre.y, 0};
        centres.add({centre, centre});
    }
    const Convex<Vec2> hull = convex_hull(points_);
    const double hull_area = signed_area(view(hull));
    if (pieces.size() > 1 && hull_area > max_slack * area) {
        const bool along_x = centres.half().x > centres.half().y;
        const std::size_t half = pieces.size() / 2;
        std::ranges::nth_element(pieces, pieces.begin() + static_cast<std::ptrdiff_t>(half), {},
                                 [&](const Piece* p) { return along_x ? p->centre.x : p->centre.y; });
        join(parent, pieces.first(half), children);
        join(parent, pieces.subspan(half), children);
        return;
    }
    double extent = 0;
    for (const Vec2 corner : hull) extent = std::max(extent, length(corner - hull[0]));
    if (hull_area > tolerance::sliver * extent) open_window(parent, pieces[0]->facet, hull, children);
}

void BeamSplitter::open_window(const Beam& parent, Index index, const Convex<Vec2>& window,
                               std::vector<Beam>& children) const {
    const Facet& facet = world_.facets()[index];
    const Frame frame = frame_of(facet.plane);
    const auto on_the_facet = [&](Vec2 point) { return frame.to_world(Vec3{point.x, point.y, facet.plane.offset}); };
    Beam child{parent.apex, {}, {}, 0, parent.central};
    for (const Vec2 corner : window) child.directions.push_back(unit(on_the_facet(corner) - parent.apex));

    const double cosine = std::abs(dot(unit(mean_corner(view(child.directions))), facet.plane.normal));
    // Of a facet's materials, the one that leaves the most decides.
    const auto strength_after = [&](Step step) {
        double most = 0;
        for (const Index pane : facet.materials) most = std::max(most, loss_(pane, step.kind, cosine));
        return parent.strength * most;
    };
    if (facet.transmits && wanted_.transmitted) {
        child.step = Step::transmission(index);
        child.strength = strength_after(*child.step);
        children.push_back(child);
    }
    if (wanted_.reflected) {
        child.step = Step::reflection(index);
        child.strength = strength_after(*child.step);
        child.apex = facet.plane.mirror(parent.apex);
        for (Vec3& direction : child.directions) direction = facet.plane.mirror_direction(direction);
        children.push_back(std::move(child));
    }
}

}  // namespace risray
