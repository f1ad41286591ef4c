#include "scene/geometry/wedges.hpp"

#include <numeric>

#include "scene/geometry/contacts.hpp"
#include "scene/parallel.hpp"

namespace risray {
namespace {

constexpr double shortest = 5 * tolerance::touching;

/// A pane that leaves the edge in one direction, along a stretch of it.
struct Face {
    Index pane;
    double from, to;
    Vec3 direction;
    double angle;
};

using Faces = SmallVector<Face, 8>;

void add_faces(const Rim& edge, const Pane& pane, Index index, Faces& faces) {
    const auto [from, to] = stretch_along(edge, pane, tolerance::touching);
    if (!(to - from >= shortest)) return;
    const Vec3 sideways = unit(cross(pane.plane.normal, edge.frame.z));
    for (const Vec3& direction : {sideways, -sideways}) {
        const auto beyond = [&](const Vec3& corner) {
            return dot(corner - edge.start, direction) > tolerance::touching;
        };
        if (std::ranges::none_of(pane.corners, beyond)) continue;
        const Vec3 local = edge.frame.to_local(direction);
        faces.push_back({index, from, to, direction, std::atan2(local.y, local.x)});
    }
}

// The first pane at a point of the edge. Where a sliver lies between a pane and the edge, only the sliver counts.
Index reporter_at(const World& world, const Vec3& point, const Faces& faces) {
    const auto depth_in = [&](const Face& face) { return world.panes()[face.pane].depth_of(point); };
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

bool is_a_wedge(const Pane& first, const Pane& second, double opening) {
    if (first.is_terrain && second.is_terrain) return opening > pi + tolerance::contact;
    if (opening > pi + tolerance::gentle_bend) return true;
    return opening > pi - tolerance::gentle_bend && first.facet != second.facet;
}

// Those along a stretch on which the faces do not change. Only one of their panes reports them.
void add_wedges_between(const World& world, const Rim& edge, const Faces& all, Span stretch, Index reporter,
                        std::vector<Wedge>& wedges) {
    const auto [from, to] = stretch;
    Faces faces;
    std::ranges::copy_if(all, std::back_inserter(faces),
                         [&](const Face& f) { return f.from < (from + to) / 2 && (from + to) / 2 < f.to; });
    if (reporter_at(world, edge.at((from + to) / 2), faces) != reporter) return;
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
        const Pane& one = world.panes()[first.pane];
        const Pane& other = world.panes()[second.pane];
        if (!is_a_wedge(one, other, opening)) continue;
        const Frame frame{first.direction, cross(edge.frame.z, first.direction), edge.frame.z};
        wedges.push_back({edge.at(from),
                          frame,
                          to - from,
                          opening,
                          {counting_pane(first), counting_pane(second)},
                          std::cos(opening / 2) * frame.x + std::sin(opening / 2) * frame.y,
                          one.is_terrain && other.is_terrain});
    }
}

void add_wedges(const World& world, Index index, std::size_t side, std::vector<Wedge>& wedges) {
    const Rim edge = Rim::of(world.panes()[index], side);
    Faces faces;
    world.tree().for_each_near(edge.box().padded(tolerance::touching),
                               [&](Index i) { add_faces(edge, world.panes()[i], i, faces); });
    SmallVector<double, 16> cuts;
    for (const Face& face : faces) cuts.insert(cuts.end(), {face.from, face.to});
    std::ranges::sort(cuts);
    cuts.push_back(edge.length);
    double from = 0;
    for (double cut : cuts) {
        if (cut > edge.length - shortest) cut = edge.length;
        if (cut - from < shortest) continue;
        add_wedges_between(world, edge, faces, {from, cut}, index, wedges);
        from = cut;
    }
}

// How far a face reaches from the edge, if it is a strip along it.
double width_of_strip(const World& world, const Wedge& wedge, int face) {
    constexpr double least_aspect = 3;
    const Index facet = world.panes()[wedge.panes[face]].facet;
    const double widest = std::sqrt(world.facets()[facet].area / least_aspect);
    double width = 0;
    for (const Pane& pane : world.panes_of(facet)) {
        for (const Vec3& corner : pane.corners) width = std::max(width, length(wedge.to_local(corner).xy()));
        if (width > widest) return infinity;
    }
    return width;
}

// A creeping wave clings within a / 2 m^2 of a body of radius a, where m^3 = k a / 2. Facets that turn by less than
// 1.4 / m fall short of the circle by under half of that.
double radius_at(const World& world, const Wedge& wedge, double wavelength) {
    constexpr double widest_turn = 1.4;
    if (wedge.is_concave()) return 0;
    const double turn = wedge.opening - pi;
    const double radius = (width_of_strip(world, wedge, 0) + width_of_strip(world, wedge, 1)) / (2 * turn);
    return turn * std::cbrt(pi * radius / wavelength) < widest_turn ? radius : 0;
}

std::vector<Index> join_surfaces(const World& world, std::span<const Wedge> wedges) {
    std::vector<Index> first(world.facets().size());
    std::iota(first.begin(), first.end(), 0);
    const auto root_of = [&](Index facet) {
        while (first[facet] != facet) facet = first[facet] = first[first[facet]];
        return facet;
    };
    for (const Wedge& wedge : wedges) {
        if (!wedge.is_gentle() || wedge.is_smooth) continue;
        const auto [low, high] =
            std::minmax({root_of(world.panes()[wedge.panes[0]].facet), root_of(world.panes()[wedge.panes[1]].facet)});
        first[high] = low;
    }
    for (Index facet = 0; facet < first.size(); ++facet) first[facet] = root_of(facet);
    return first;
}

}  // namespace

Edges find_edges(const World& world, double wavelength) {
    std::vector<std::vector<Wedge>> by_pane(world.panes().size());
    parallel_for(by_pane.size(), [&](std::size_t pane) {
        for (std::size_t side = 0; side < world.panes()[pane].corners.size(); ++side)
            add_wedges(world, pane, side, by_pane[pane]);
    });
    Edges edges;
    for (const std::vector<Wedge>& some : by_pane) edges.wedges.insert(edges.wedges.end(), some.begin(), some.end());
    edges.surfaces = join_surfaces(world, edges.wedges);
    parallel_for(edges.wedges.size(), [&](std::size_t i) {
        Wedge& wedge = edges.wedges[i];
        if (!wedge.is_gentle() || wedge.is_smooth) return;
        wedge.surface = edges.surfaces[world.panes()[wedge.panes[0]].facet];
        wedge.radius = radius_at(world, wedge, wavelength);
    });
    return edges;
}

}  // namespace risray
