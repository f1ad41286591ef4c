#include "scene/paths/beam_tracer.hpp"

#include <atomic>

#include "scene/parallel.hpp"

namespace risray {
namespace {

// Visible pieces of a facet share a window while their hull is at most this much larger than they are.
// A loose window costs candidates that then fail; a tight one costs more beams.
constexpr double max_slack = 1.25;

struct FacetPiece {
    Index facet;
    Convex<Vec2> corners;  // in the facet's plane
    Vec2 centre;
    double area;
};

Frame frame_of(const Plane& plane) {
    const Vec3 x = any_perpendicular(plane.normal);
    return {x, cross(plane.normal, x), plane.normal};
}

class Tracer {
public:
    Tracer(const World& world, const Propagation& limits, BeamVisitor& visitor)
        : world_(world), limits_(limits), visitor_(visitor), view_(world) {}

    /// Visits one beam, and adds its children to `pending`.
    void step(const Beam& beam, std::vector<Beam>& pending) {
        view_.aim(beam);
        const bool last = !may_reflect(beam) && !may_transmit(beam);
        if (last && !visitor_.wants(beam, view_)) return;
        view_.draw_walls();
        visitor_.visit(beam, view_);
        if (last) return;

        collect_pieces(beam);
        for (auto first = order_.begin(); first != order_.end();) {
            const auto last_of_facet =
                std::find_if(first, order_.end(), [&](const FacetPiece* p) { return p->facet != (*first)->facet; });
            add_children(beam, {first, last_of_facet}, pending);
            first = last_of_facet;
        }
    }

private:
    bool may_reflect(const Beam& beam) const { return std::ssize(beam.reflections) < limits_.reflections; }
    bool may_transmit(const Beam& beam) const { return beam.transmissions < limits_.transmissions; }

    void collect_pieces(const Beam& beam) {
        pieces_.clear();
        view_.for_each_piece([&](Index facet, const Convex<Vec3>& corners) {
            if (!may_reflect(beam) && !world_.facets()[facet].transmits) return;
            const Frame frame = frame_of(world_.facets()[facet].plane);
            FacetPiece& piece = pieces_.emplace_back(FacetPiece{facet});
            for (const Vec3& corner : corners) piece.corners.push_back(frame.to_local(corner).xy());
            piece.centre = mean_corner(view(piece.corners));
            piece.area = std::abs(signed_area(view(piece.corners)));
        });
        order_.clear();
        for (const FacetPiece& piece : pieces_) order_.push_back(&piece);
        std::ranges::sort(order_, {}, [](const FacetPiece* piece) { return std::pair(piece->facet, piece); });
    }

    void add_children(const Beam& parent, std::span<const FacetPiece*> pieces, std::vector<Beam>& pending) {
        points_.clear();
        double area = 0;
        Box centres;
        for (const FacetPiece* piece : pieces) {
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
                                     [&](const FacetPiece* p) { return along_x ? p->centre.x : p->centre.y; });
            add_children(parent, pieces.first(half), pending);
            add_children(parent, pieces.subspan(half), pending);
            return;
        }
        double extent = 0;
        for (const Vec2 corner : hull) extent = std::max(extent, length(corner - hull[0]));
        if (hull_area > tolerance::sliver * extent) open_window(parent, pieces[0]->facet, hull, pending);
    }

    void open_window(const Beam& parent, Index index, const Convex<Vec2>& window, std::vector<Beam>& pending) const {
        const Facet& facet = world_.facets()[index];
        const Frame frame = frame_of(facet.plane);
        Beam child{parent.apex, {}, index, parent.reflections, parent.transmissions};
        for (const Vec2 corner : window) {
            child.directions.push_back(
                unit(frame.to_world(Vec3{corner.x, corner.y, facet.plane.offset}) - parent.apex));
        }
        if (facet.transmits && may_transmit(parent)) {
            pending.push_back(child);
            ++pending.back().transmissions;
        }
        if (may_reflect(parent)) {
            child.apex = facet.plane.mirror(parent.apex);
            for (Vec3& direction : child.directions) direction = facet.plane.mirror_direction(direction);
            child.reflections.push_back(index);
            pending.push_back(std::move(child));
        }
    }

    const World& world_;
    const Propagation& limits_;
    BeamVisitor& visitor_;
    View view_;
    std::vector<FacetPiece> pieces_;
    std::vector<const FacetPiece*> order_;
    std::vector<Vec2> points_;
};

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

void trace_beams(const World& world, const std::vector<Beam>& beams, const Propagation& limits, BeamVisitor& visitor,
                 const ProgressCallback& progress) {
    // A beam's children split its share of the work. They run in parallel until that is small, and then depth first.
    constexpr double small_share = 1.0 / 2000;
    std::atomic<double> done = 0;
    const std::function<void(const std::vector<Beam>&, double)> follow = [&](const std::vector<Beam>& family,
                                                                             double whole) {
        parallel_for(family.size(), [&](std::size_t i) {
            const double share = whole / static_cast<double>(family.size());
            Tracer tracer(world, limits, visitor);
            std::vector<Beam> pending;
            tracer.step(family[i], pending);
            if (share > small_share && !pending.empty()) return follow(pending, share);
            while (!pending.empty()) {
                const Beam beam = std::move(pending.back());
                pending.pop_back();
                tracer.step(beam, pending);
            }
            progress(std::min(1.0, done += share));
        });
    };
    follow(beams, 1);
}

}  // namespace risray
