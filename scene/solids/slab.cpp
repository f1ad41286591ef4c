#include "scene/solids/slab.hpp"

#include <optional>

#include "scene/parallel.hpp"

namespace risray {
namespace {

constexpr double drawing_gap = 0.02;  // m: walls this near were meant to touch
constexpr double parallel_sine = 2e-3;

/// Finds the pieces whose slabs come near to a place.
class NearbyPieces {
public:
    explicit NearbyPieces(const std::vector<DrawnSlab>& slabs) {
        std::vector<Box> boxes;
        for (Index slab = 0; slab < slabs.size(); ++slab) {
            for (Index piece = 0; piece < slabs[slab].pieces.size(); ++piece) {
                places_.emplace_back(slab, piece);
                boxes.push_back(
                    Box::around(view(slabs[slab].pieces[piece])).padded(2 * slabs[slab].thickness + drawing_gap));
            }
        }
        tree_ = BoxTree::of_boxes(boxes);
    }

    /// Calls `visit(slab, piece)` with their numbers.
    template <class Visit>
    void for_each(const Box& near, Visit visit) const {
        tree_.for_each_near(near, [&](Index i) { visit(places_[i].first, places_[i].second); });
    }

private:
    std::vector<std::pair<Index, Index>> places_;
    BoxTree tree_;
};

bool are_parallel(const DrawnSlab& a, const DrawnSlab& b) {
    return length(cross(a.plane.normal, b.plane.normal)) < parallel_sine;
}

// The largest slab that this one stands in or continues, as a window does its wall. Of the two panes of a double
// window, only one goes there.
Index host_of(const std::vector<DrawnSlab>& slabs, Index index, const NearbyPieces& nearby,
              const std::vector<Index>& hosts, const std::vector<double>& shifts) {
    const DrawnSlab& slab = slabs[index];
    Index host = no_index;
    std::vector<Index> taken;
    for (const Convex<Vec3>& piece : slab.pieces) {
        const Vec3 middle = mean_corner(view(piece));
        nearby.for_each(Box::around(view(piece)).padded(slab.thickness), [&](Index other, Index part) {
            if (other >= index || !are_parallel(slab, slabs[other])) return;
            const Plane& plane = slabs[other].plane;
            const double reach = std::max(slab.thickness, slabs[other].thickness) / 2 + shifts[other];
            const bool is_its_twin = slabs[other].source == slab.source &&
                                     std::abs(slabs[other].thickness - slab.thickness) < 5e-3 && slab.thickness > 0;
            if (hosts[other] != no_index && is_its_twin &&
                lies_over(middle, slabs[other].pieces[part], plane.normal, 0))
                taken.push_back(hosts[other]);
            else if (std::abs(plane.height(middle)) < reach + tolerance::coplanar)
                host = std::min(host, hosts[other] == no_index ? other : hosts[other]);
        });
    }
    return std::ranges::count(taken, host) > 0 ? no_index : host;
}

// A slab that has moved counts as thick enough to fill its old place too.
void align_with_hosts(std::vector<DrawnSlab>& slabs) {
    const NearbyPieces nearby(slabs);
    std::vector<Index> hosts(slabs.size(), no_index);
    std::vector<double> shifts(slabs.size());
    for (Index i = 0; i < slabs.size(); ++i) {
        hosts[i] = host_of(slabs, i, nearby, hosts, shifts);
        if (hosts[i] == no_index) continue;
        const Plane& theirs = slabs[hosts[i]].plane;
        const Plane plane = dot(theirs.normal, slabs[i].plane.normal) > 0 ? theirs : theirs.flipped();
        slabs[i].plane = plane;
        shifts[i] = std::abs(plane.height(slabs[i].pieces[0][0]));
        for (Convex<Vec3>& piece : slabs[i].pieces) {
            for (Vec3& corner : piece) corner = corner - plane.height(corner) * plane.normal;
        }
    }
    for (Index i = 0; i < slabs.size(); ++i) slabs[i].thickness += 2 * shifts[i];
}

// The lines in which the slabs at a corner cross this one's plane, as planes that stand upright on it.
// Along a curved wall, only the next side counts, or those beyond it would draw this one out into a fin.
SmallVector<Plane, 4> lines_met(const std::vector<DrawnSlab>& slabs, const DrawnSlab& slab, const Vec3& corner,
                                const NearbyPieces& nearby) {
    constexpr double shallow = 0.7;  // a cosine
    SmallVector<Plane, 4> lines;
    std::optional<Plane> next_side;
    nearby.for_each(Box{corner, corner}.padded(2 * slab.thickness), [&](Index number, Index piece) {
        const DrawnSlab& other = slabs[number];
        if (are_parallel(slab, other)) return;
        const Vec3 sideways = across(other.plane.normal, slab.plane.normal);
        const double height = other.plane.height(corner);
        const double cosine = std::abs(dot(other.plane.normal, slab.plane.normal));
        const double way = height / length(sideways);
        const double farthest = slab.thickness + other.thickness + drawing_gap;
        if (std::abs(height) > (other.thickness + cosine * slab.thickness) / 2 + drawing_gap ||
            std::abs(way) > farthest)
            return;
        const Vec3 met = corner - way * unit(sideways);
        if (!lies_over(met, other.pieces[piece], other.plane.normal, farthest)) return;
        const Plane line = Plane::through(met, unit(sideways));
        const auto is_known = [&](const Plane& known) {
            return length(cross(known.normal, line.normal)) < parallel_sine &&
                   std::abs(known.height(met)) < tolerance::contact;
        };
        if (cosine <= shallow && std::ranges::none_of(lines, is_known)) lines.push_back(line);
        if (cosine > shallow && (!next_side || std::abs(way) < std::abs(next_side->height(corner)))) next_side = line;
    });
    if (next_side) lines.push_back(*next_side);
    return lines;
}

// A piece only ever grows, so no crack opens between it and its neighbours.
Convex<Vec3> lengthened(const std::vector<DrawnSlab>& slabs, const DrawnSlab& slab, const Convex<Vec3>& piece,
                        const NearbyPieces& nearby) {
    const Vec3 u = unit(piece[1] - piece[0]);
    const Vec3 v = cross(slab.plane.normal, u);
    std::vector<Vec2> points;
    const auto add = [&](const Vec3& point) { points.push_back({dot(point - piece[0], u), dot(point - piece[0], v)}); };
    for (const Vec3& corner : piece) {
        add(corner);
        const SmallVector<Plane, 4> lines = lines_met(slabs, slab, corner, nearby);
        for (const Plane& line : lines) {
            const Vec3 on_it = corner - line.height(corner) * line.normal;
            add(on_it);
            const Vec3 along = cross(slab.plane.normal, line.normal);
            for (const Plane& other : lines) {
                if (const double rate = dot(other.normal, along); rate > 0.3)
                    add(on_it - other.height(on_it) / rate * along);
            }
        }
    }
    if (points.size() == piece.size()) return piece;
    // To a tenth of a micrometre, so that points on one line make no corners.
    for (Vec2& point : points)
        point =
            tolerance::sliver * Vec2{std::round(point.x / tolerance::sliver), std::round(point.y / tolerance::sliver)};
    Convex<Vec3> grown;
    for (const Vec2 point : convex_hull(points)) grown.push_back(piece[0] + point.x * u + point.y * v);
    return grown;
}

}  // namespace

double DrawnSlab::area() const {
    double sum = 0;
    for (const Convex<Vec3>& piece : pieces) sum += length(area_vector(view(piece)));
    return sum;
}

std::vector<Triangle> DrawnSlab::triangles() const {
    std::vector<Triangle> all;
    for (const Convex<Vec3>& piece : pieces) {
        for (std::size_t i = 2; i < piece.size(); ++i) all.push_back({piece[0], piece[i - 1], piece[i]});
    }
    return all;
}

bool lies_over(const Vec3& point, const Convex<Vec3>& polygon, const Vec3& normal, double margin) {
    double nearest = infinity;
    bool is_inside = true;
    for (std::size_t i = 0; i < polygon.size(); ++i) {
        const Vec3 side = polygon[(i + 1) % polygon.size()] - polygon[i];
        const Vec3 offset = across(point - polygon[i], normal);
        is_inside &= dot(cross(side, offset), normal) >= 0;
        nearest = std::min(nearest, length(offset - std::clamp(dot(offset, side) / dot(side, side), 0.0, 1.0) * side));
    }
    return is_inside || nearest <= margin;
}

void join(std::vector<DrawnSlab>& slabs) {
    std::vector<std::pair<double, std::size_t>> order;
    for (std::size_t i = 0; i < slabs.size(); ++i)
        order.emplace_back(-slabs[i].area() * (slabs[i].thickness + drawing_gap), i);
    std::ranges::sort(order);
    std::vector<DrawnSlab> sorted;
    for (const auto& entry : order) sorted.push_back(std::move(slabs[entry.second]));
    slabs = sorted;
    align_with_hosts(sorted);
    const NearbyPieces moved(sorted);
    parallel_for(slabs.size(), [&](std::size_t i) {
        slabs[i].plane = sorted[i].plane;
        std::ranges::transform(sorted[i].pieces, slabs[i].pieces.begin(),
                               [&](const Convex<Vec3>& piece) { return lengthened(sorted, sorted[i], piece, moved); });
    });
}

}  // namespace risray
