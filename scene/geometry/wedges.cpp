#include "scene/geometry/wedges.hpp"

#include <optional>

#include "scene/parallel.hpp"

namespace risray {
namespace {

constexpr double touching = 2 * World::coplanar;
constexpr double shortest = 2e-3;  // m
constexpr double flattest = 1e-3;  // rad

/// A panel that leaves the edge in one direction, along a stretch of it.
struct Face {
    Index panel;
    double from, to;
    Vec3 direction;
    double angle;
};

using Faces = SmallVector<Face, 8>;

// `edge` has its start, frame and length.
void add_faces(const Wedge& edge, const Panel& panel, Index index, Faces& faces) {
    if (std::abs(dot(panel.plane.normal, edge.frame.z)) > 0.1) return;
    double from = 0;
    double to = edge.length;
    for (const Plane& side : panel.sides) {
        const double height = side.height(edge.start);
        const double rate = dot(side.normal, edge.frame.z);
        const double slack = std::abs(rate) < 1e-2 ? touching : 0;  // for a side that runs along the edge
        if (rate > 0) from = std::max(from, -(height + slack) / rate);
        if (rate < 0) to = std::min(to, -(height + slack) / rate);
        if (rate == 0 && height < -slack) return;
    }
    if (to - from < shortest) return;
    if (std::max(std::abs(panel.plane.height(edge.at(from))), std::abs(panel.plane.height(edge.at(to)))) > touching)
        return;
    const Vec3 sideways = unit(cross(panel.plane.normal, edge.frame.z));
    for (const Vec3& direction : {sideways, -sideways}) {
        const auto beyond = [&](const Vec3& corner) { return dot(corner - edge.start, direction) > 2 * touching; };
        if (std::ranges::none_of(panel.corners, beyond)) continue;
        const Vec3 local = edge.frame.to_local(direction);
        faces.push_back({index, from, to, direction, std::atan2(local.y, local.x)});
    }
}

// The wedge along a stretch on which the faces do not change. Only the first of their panels reports it.
std::optional<Wedge> wedge_between(const Wedge& edge, const Faces& all, double from, double to, Index reporter) {
    Faces faces;
    std::ranges::copy_if(all, std::back_inserter(faces),
                         [&](const Face& f) { return f.from < (from + to) / 2 && (from + to) / 2 < f.to; });
    if (faces.empty() || std::ranges::min(faces, {}, &Face::panel).panel != reporter) return std::nullopt;
    std::ranges::sort(faces, {}, &Face::angle);
    const auto counting_panel = [&](const Face& face) {
        Index first = face.panel;
        for (const Face& other : faces) {
            if (length(other.direction - face.direction) < flattest) first = std::min(first, other.panel);
        }
        return first;
    };
    for (std::size_t i = 0; i < faces.size(); ++i) {
        const Face& first = faces[i];
        const Face& second = faces[(i + 1) % faces.size()];
        const double opening = second.angle - first.angle + (i + 1 == faces.size() ? 2 * pi : 0);
        if (opening < pi + flattest) continue;
        return Wedge{edge.at(from),
                     {first.direction, cross(edge.frame.z, first.direction), edge.frame.z},
                     to - from,
                     opening,
                     {counting_panel(first), counting_panel(second)}};
    }
    return std::nullopt;
}

void add_wedges(const World& world, Index index, std::size_t side, std::vector<Wedge>& wedges) {
    const Panel& panel = world.panels()[index];
    const std::array ends{panel.corners[side], panel.corners[(side + 1) % panel.corners.size()]};
    const Vec3 along = unit(ends[1] - ends[0]);
    const Vec3 inwards = panel.sides[side].normal;
    const Wedge edge{ends[0], {inwards, cross(along, inwards), along}, length(ends[1] - ends[0])};

    Faces faces;
    const Box near = Box::around(ends).padded(touching);
    world.tree().for_each(
        {}, [&](const Box& box) { return box.overlaps(near); },
        [&](Index i) { add_faces(edge, world.panels()[i], i, faces); });
    SmallVector<double, 16> cuts;
    for (const Face& face : faces) cuts.insert(cuts.end(), {face.from, face.to});
    std::ranges::sort(cuts);
    cuts.push_back(edge.length);
    double from = 0;
    for (double cut : cuts) {
        if (cut > edge.length - shortest) cut = edge.length;
        if (cut - from < shortest) continue;
        if (const std::optional<Wedge> wedge = wedge_between(edge, faces, from, cut, index)) wedges.push_back(*wedge);
        from = cut;
    }
}

}  // namespace

std::vector<Wedge> find_wedges(const World& world) {
    std::vector<std::vector<Wedge>> by_panel(world.panels().size());
    parallel_for(by_panel.size(), [&](std::size_t panel) {
        for (std::size_t side = 0; side < world.panels()[panel].corners.size(); ++side)
            add_wedges(world, panel, side, by_panel[panel]);
    });
    std::vector<Wedge> wedges;
    for (const std::vector<Wedge>& some : by_panel) wedges.insert(wedges.end(), some.begin(), some.end());
    return wedges;
}

}  // namespace risray
