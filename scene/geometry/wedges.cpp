#include "scene/geometry/wedges.hpp"

#include <optional>

#include "scene/parallel.hpp"

namespace risray {
namespace {

constexpr double touching = 2 * tolerance::coplanar;
constexpr double shortest = 5 * touching;
constexpr double alongside = 10 * tolerance::flat_angle;  // a side at less than this angle runs along the edge

/// A pane that leaves the edge in one direction, along a stretch of it.
struct Face {
    Index pane;
    double from, to;
    Vec3 direction;
    double angle;
};

using Faces = SmallVector<Face, 8>;

// `edge` has its start, frame and length.
void add_faces(const Wedge& edge, const Pane& pane, Index index, Faces& faces) {
    if (std::abs(dot(pane.plane.normal, edge.frame.z)) > 0.1) return;
    const double start = pane.plane.height(edge.start);
    const double end = pane.plane.height(edge.at(edge.length));
    if (std::min(start, end) > touching || std::max(start, end) < -touching) return;
    double from = 0;
    double to = edge.length;
    for (const Plane& side : pane.sides) {
        const double height = side.height(edge.start);
        const double rate = dot(side.normal, edge.frame.z);
        const double slack = std::abs(rate) < alongside ? touching : 0;
        if (rate > 0) from = std::max(from, -(height + slack) / rate);
        if (rate < 0) to = std::min(to, -(height + slack) / rate);
        if (rate == 0 && height < -slack) return;
    }
    if (to - from < shortest) return;
    if (std::max(std::abs(pane.plane.height(edge.at(from))), std::abs(pane.plane.height(edge.at(to)))) > touching)
        return;
    const Vec3 sideways = unit(cross(pane.plane.normal, edge.frame.z));
    for (const Vec3& direction : {sideways, -sideways}) {
        const auto beyond = [&](const Vec3& corner) { return dot(corner - edge.start, direction) > touching; };
        if (std::ranges::none_of(pane.corners, beyond)) continue;
        const Vec3 local = edge.frame.to_local(direction);
        faces.push_back({index, from, to, direction, std::atan2(local.y, local.x)});
    }
}

// The first pane at a point of the edge. Where a sliver lies between a pane and the edge, only the sliver counts.
Index reporter_at(const World& world, const Vec3& point, const Faces& faces) {
    const auto depth_in = [&](const Face& face) {
        double depth = infinity;
        for (const Plane& side : world.panes()[face.pane].sides) depth = std::min(depth, side.height(point));
        return depth;
    };
    Index first = no_index;
    for (const Face& face : faces) {
        const auto reaches_further = [&](const Face& other) {
            return world.panes()[other.pane].facet == world.panes()[face.pane].facet &&
                   dot(other.direction, face.direction) > 0 && depth_in(other) > depth_in(face) + tolerance::contact;
        };
        if (std::ranges::none_of(faces, reaches_further)) first = std::min(first, face.pane);
    }
    return first;
}

// The wedge along a stretch on which the faces do not change. Only one of their panes reports it.
std::optional<Wedge> wedge_between(const World& world, const Wedge& edge, const Faces& all, double from, double to,
                                   Index reporter) {
    Faces faces;
    std::ranges::copy_if(all, std::back_inserter(faces),
                         [&](const Face& f) { return f.from < (from + to) / 2 && (from + to) / 2 < f.to; });
    if (reporter_at(world, edge.at((from + to) / 2), faces) != reporter) return std::nullopt;
    std::ranges::sort(faces, {}, &Face::angle);
    const auto counting_pane = [&](const Face& face) {
        Index first = face.pane;
        for (const Face& other : faces) {
            if (length(other.direction - face.direction) < tolerance::flat_angle) first = std::min(first, other.pane);
        }
        return first;
    };
    for (std::size_t i = 0; i < faces.size(); ++i) {
        const Face& first = faces[i];
        const Face& second = faces[(i + 1) % faces.size()];
        const double opening = second.angle - first.angle + (i + 1 == faces.size() ? 2 * pi : 0);
        const bool is_smooth = world.panes()[first.pane].is_terrain && world.panes()[second.pane].is_terrain;
        if (opening < pi + (is_smooth ? tolerance::contact : tolerance::flat_angle)) continue;
        const Frame frame{first.direction, cross(edge.frame.z, first.direction), edge.frame.z};
        return Wedge{edge.at(from),
                     frame,
                     to - from,
                     opening,
                     {counting_pane(first), counting_pane(second)},
                     std::cos(opening / 2) * frame.x + std::sin(opening / 2) * frame.y,
                     is_smooth};
    }
    return std::nullopt;
}

void add_wedges(const World& world, Index index, std::size_t side, std::vector<Wedge>& wedges) {
    const Pane& pane = world.panes()[index];
    const std::array ends{pane.corners[side], pane.corners[(side + 1) % pane.corners.size()]};
    const Vec3 along = unit(ends[1] - ends[0]);
    const Vec3 inwards = pane.sides[side].normal;
    const Wedge edge{ends[0], {inwards, cross(along, inwards), along}, length(ends[1] - ends[0])};

    Faces faces;
    world.tree().for_each_near(Box::around(ends).padded(touching),
                               [&](Index i) { add_faces(edge, world.panes()[i], i, faces); });
    SmallVector<double, 16> cuts;
    for (const Face& face : faces) cuts.insert(cuts.end(), {face.from, face.to});
    std::ranges::sort(cuts);
    cuts.push_back(edge.length);
    double from = 0;
    for (double cut : cuts) {
        if (cut > edge.length - shortest) cut = edge.length;
        if (cut - from < shortest) continue;
        if (const std::optional<Wedge> wedge = wedge_between(world, edge, faces, from, cut, index))
            wedges.push_back(*wedge);
        from = cut;
    }
}

}  // namespace

std::vector<Wedge> find_wedges(const World& world) {
    std::vector<std::vector<Wedge>> by_pane(world.panes().size());
    parallel_for(by_pane.size(), [&](std::size_t pane) {
        for (std::size_t side = 0; side < world.panes()[pane].corners.size(); ++side)
            add_wedges(world, pane, side, by_pane[pane]);
    });
    std::vector<Wedge> wedges;
    for (const std::vector<Wedge>& some : by_pane) wedges.insert(wedges.end(), some.begin(), some.end());
    return wedges;
}

}  // namespace risray
