#include "scene/paths/rows/edge_row.hpp"

namespace risray {
namespace {

constexpr std::size_t max_passed_edges = 32;  // between two bends
constexpr double least_opacity = 0.5;         // of an edge that the string only passes
constexpr double least_alignment = 0.5;       // an edge that lies nearly in the section's plane is no screen in it

// Of the wedges that meet at a corner, the one that lies most across the section.
Index wedge_at(const Site& site, const Vec3& point, const Vec3& normal) {
    constexpr double reach = 3 * string_clearance;
    const Box near = Box{point, point}.padded(reach);
    Index found = no_index;
    double best = 0;
    site.wedge_tree.for_each_near(near, [&](Index index) {
        const Wedge& wedge = site.wedges[index];
        const double alignment = std::abs(dot(wedge.frame.z, normal));
        if (alignment <= best || wedge.is_concave() || length(wedge.nearest_to(point) - point) > reach) return;
        best = alignment;
        found = index;
    });
    return found;
}

// Whether the wedge's body lies inside the string's turn. A string that doubles back along a face is not held there.
bool holds_the_string(const Wedge& wedge, const Vec3& normal, const Vec3& backwards, const Vec3& onwards) {
    constexpr double margin = 0.35;  // rad
    constexpr double straight = 0.1;
    const Vec3 middle = backwards + onwards;
    if (length(middle) < straight) return true;
    const Vec3 inwards = dot(wedge.bisector, normal) / dot(wedge.frame.z, normal) * wedge.frame.z - wedge.bisector;
    return dot(unit(inwards), unit(middle)) > std::cos(std::acos(std::min(1.0, length(middle) / 2)) + margin);
}

class RowBuilder {
public:
    RowBuilder(const Site& site, const WallLoss& loss, const Section& section)
        : site_(site), loss_(loss), section_(section), cut_(section.plane()) {}

    std::optional<EdgeRow> bends_of(const TautString& string) const {
        EdgeRow bends;
        Vec3 last = section_.start;
        for (std::size_t i = 1; i + 1 < string.size(); ++i) {
            const Vec3 knot = section_.at(string[i].place);
            const Index index = wedge_at(site_, knot, cut_.normal);
            if (index == no_index) {  // a seam that the string grazes, or else a mesh too poor to tell
                if (rough_loss_db({string[i - 1], string[i], string[i + 1]}, site_.wavelength) > 0) return std::nullopt;
                continue;
            }
            const Wedge& wedge = site_.wedges[index];
            const auto towards = [&](const Knot& other) { return unit(section_.at(other.place) - knot); };
            const Vec3 point = wedge.nearest_to(knot);
            if (length(point - last) < 10 * string_clearance) continue;
            if (!holds_the_string(wedge, cut_.normal, towards(string[i - 1]), towards(string[i + 1])))
                return std::nullopt;
            bends.push_back(
                {index, point, 0, string[i].side, true, 0, opacity_of(site_, loss_, wedge, unit(point - last))});
            last = point;
        }
        return bends;
    }

    // Those under one straight part of the string.
    void add_passed(const Vec3& from, const Vec3& to, int side, EdgeRow& passed) const {
        const double span = length(to - from);
        const Vec3 along = (to - from) / span;
        const Vec3 outwards = side * unit(cross(cut_.normal, along));
        const double deepest = Screen::clear * std::sqrt(span * site_.wavelength / (4 * pi)) / least_alignment;
        const std::array bounds{cut_,
                                cut_.flipped(),
                                Plane::through(from, outwards).raised(-deepest),
                                Plane::through(from, -outwards).raised(-3 * string_clearance),
                                Plane::through(from, along).raised(site_.wavelength),
                                Plane::through(to, -along).raised(site_.wavelength)};
        const Box around = Box::around(std::array{from, to}).padded(deepest);
        const auto consider = [&](Index index) {
            const Wedge& wedge = site_.wedges[index];
            const double place = -cut_.height(wedge.start) / dot(cut_.normal, wedge.frame.z);
            if (!(place >= 0 && place < wedge.length) || wedge.is_concave() || dot(wedge.bisector, outwards) <= 0)
                return;
            const Vec3 edge = wedge.at(place);
            if (std::ranges::any_of(std::span(bounds).subspan(2), [&](const Plane& p) { return p.height(edge) < 0; }))
                return;
            const double alignment = std::abs(dot(unit(cross(wedge.frame.z, along)), outwards));
            const double before = dot(edge - from, along);
            const double depth = alignment * std::max(0.0, dot(from - edge, outwards));
            const double obstruction = -depth * std::sqrt(pi * span / (site_.wavelength * before * (span - before)));
            if (!(alignment > least_alignment && obstruction > -Screen::clear)) return;
            const Vec3 point = from + before * along;
            const double opacity = opacity_of(site_, loss_, wedge, along);
            const Vec3 lift = 3 * string_clearance * outwards;
            if (Crossings none; opacity > least_opacity && site_.rays.passes({edge + lift, point + 2 * lift}, 0, none))
                passed.push_back({index, point, depth, side, false, obstruction, opacity});
        };
        site_.wedge_tree.for_each([&](const Box& box) { return box.overlaps(around) && may_overlap(box, bounds); },
                                  consider);
    }

    // In order, and no two in one place.
    void append(EdgeRow passed, const Vec3& from, EdgeRow& row) const {
        std::ranges::sort(passed, std::greater(), [](const RowEdge& e) { return std::pair(e.obstruction, e.wedge); });
        EdgeRow kept;
        for (const RowEdge& edge : passed) {
            const auto is_beside = [&](const RowEdge& other) {
                return length(other.point - edge.point) < site_.wavelength;
            };
            if (kept.size() < max_passed_edges && std::ranges::none_of(kept, is_beside)) kept.push_back(edge);
        }
        std::ranges::sort(kept, {}, [&](const RowEdge& edge) { return length(edge.point - from); });
        row.insert(row.end(), kept.begin(), kept.end());
    }

private:
    const Site& site_;
    const WallLoss& loss_;
    const Section& section_;
    Plane cut_;
};

}  // namespace

std::optional<EdgeRow> edges_along(const Site& site, const WallLoss& loss, const Section& section,
                                   const TautString& string, int side) {
    const RowBuilder builder(site, loss, section);
    const std::optional<EdgeRow> bends = builder.bends_of(string);
    if (!bends) return std::nullopt;
    EdgeRow row;
    Vec3 from = section.start;
    for (std::size_t i = 0; i <= bends->size(); ++i) {
        const bool is_last = i == bends->size();
        const Vec3 to = is_last ? section.at(string.back().place) : (*bends)[i].point;
        const int near_side = i > 0 ? (*bends)[i - 1].side : is_last ? side : (*bends)[0].side;
        EdgeRow passed;
        if (length(to - from) > 2 * site.wavelength) {
            builder.add_passed(from, to, near_side, passed);
            if (!is_last && (*bends)[i].side != near_side) builder.add_passed(from, to, -near_side, passed);
        }
        builder.append(std::move(passed), from, row);
        if (!is_last) row.push_back((*bends)[i]);
        from = to;
    }
    return row;
}

Vec3 bend_on(const Wedge& wedge, const Vec3& from, const Vec3& to) {
    return wedge.nearest_to(Wedge::place_of_bend(wedge.to_local(from), wedge.to_local(to)));
}

double opacity_of(const Site& site, const WallLoss& loss, const Wedge& wedge, const Vec3& direction) {
    const int faces = wedge.is_free_edge() ? 1 : 2;
    if (!site.propagation.limits.allow({.transmissions = faces})) return 1;
    double passed = 1;
    for (const Index index : std::span(wedge.panes).first(faces)) {
        const Pane& pane = site.world.panes()[index];
        if (!pane.transmits) return 1;
        passed *= loss(index, Step::Kind::transmission, std::max(1e-3, std::abs(dot(direction, pane.plane.normal))));
    }
    return std::max(0.0, 1 - std::sqrt(passed));
}

bool are_in_line(const Wedge& a, const Wedge& b) {
    if (a.radius > 0 && a.surface == b.surface) return dot(a.bisector, b.bisector) > 0;
    constexpr double askew = 0.05;  // rad
    constexpr double aside = 0.3;   // m
    const Vec3 way = b.at(b.length / 2) - a.at(a.length / 2);
    return length(cross(a.frame.z, b.frame.z)) < askew && length(across(way, a.frame.z)) < aside;
}

}  // namespace risray
