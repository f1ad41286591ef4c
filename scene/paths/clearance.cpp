#include "scene/paths/clearance.hpp"

#include "scene/paths/rows/edge_row.hpp"

namespace risray {
namespace {

// In the units of Screen::clear. From a quarter of that on, the power then follows a knife edge's within a third.
constexpr double full_clearance = 0.6;
// A knife edge leaves a quarter of the power at the boundary, where the fade leaves none.
constexpr double doubt_at_the_boundary = 0.3;

bool has_a_face_on(const Site& site, const Wedge& wedge, Index facet) {
    return std::ranges::any_of(wedge.panes, [&](Index pane) { return site.world.panes()[pane].facet == facet; });
}

// At a corner, or in line. Such edges hand over to each other, and neither gets in the way of the other's leg.
bool meet(const Wedge& one, const Wedge& other) {
    const auto is_on_the_other = [&](const Vec3& end) {
        return length(other.nearest_to(end) - end) < Wedge::clearance_length;
    };
    return is_on_the_other(one.start) || is_on_the_other(one.at(one.length)) || are_in_line(one, other);
}

/// An edge that a leg passes without full clearance.
struct NearEdge {
    const Wedge* wedge;
    double travelled, gap;  // along the leg, and from it; m
    double clearance;
    double passed;   // the share of the power that goes on beyond the boundary
    bool is_mended;  // by an exact leg that bends there
};
using NearEdges = SmallVector<NearEdge, 4>;

double power_left(double clearance, double passed) {
    return std::lerp(1.0, passed, fade(clearance, 0, full_clearance));
}

// The leg that mends the jump at one edge fades out near the other, so at that boundary this one must fade alike.
double power_left_by_both(const NearEdge& first, const NearEdge& second, double length, double wavelength) {
    const double between = second.travelled - first.travelled;
    if (!(between > tolerance::contact) || meet(*first.wedge, *second.wedge)) return 1;
    const Vec2 clearances{first.gap / fresnel_scale(first.travelled, between, wavelength),
                          second.gap / fresnel_scale(between, length - second.travelled, wavelength)};
    const double share = square(clearances.y) / (dot(clearances, clearances) + tolerance::rounding);
    return power_left(risray::length(clearances), std::lerp(first.passed, second.passed, share));
}

/// The search around one straight part of a leg.
class Surroundings {
public:
    Surroundings(const Site& site, const WallLoss& loss, const ExactSet& exact, const Leg& leg, const Straight& part)
        : site_(site), loss_(loss), exact_(exact), leg_(leg), part_(part), focus_{0, leg.length} {
        for (const Interaction& turn : leg.interactions) {
            if (!turn.step.diffracts()) continue;
            if (turn.travelled <= part.travelled) focus_.from = turn.travelled;
            if (turn.travelled > part.travelled) focus_.to = std::min(focus_.to, turn.travelled);
        }
    }

    /// A row has its own account of the edges between its bends.
    bool is_between_edges() const { return focus_.from > 0 && focus_.to < leg_.length; }

    void add_edges(NearEdges& found) const {
        const double middle = std::clamp((focus_.from + focus_.to) / 2 - part_.travelled, 0.0, part_.length);
        const Tube tube(part_.from, part_.length * part_.direction, full_clearance * zone_at(middle));
        site_.wedge_tree.for_each([&](const Box& box) { return tube.may_meet(box); },
                                  [&](Index wedge) { add_if_near(wedge, found); });
    }

private:
    double zone_at(double along) const {
        const double travelled = part_.travelled + along;
        return fresnel_scale(travelled - focus_.from, focus_.to - travelled, site_.wavelength);
    }

    void add_if_near(Index index, NearEdges& found) const {
        const Wedge& wedge = site_.wedges[index];
        if (wedge.is_gentle()) return;
        const Vec3 sideways = across(wedge.frame.z, part_.direction);
        const Vec3 edge =
            wedge.nearest_to(dot(part_.from - wedge.start, sideways) / (dot(sideways, sideways) + tolerance::rounding));
        const double along = std::clamp(dot(edge - part_.from, part_.direction), 0.0, part_.length);
        const Vec3 point = part_.from + along * part_.direction;
        const double gap = length(edge - point);
        const double clearance = gap / zone_at(along);
        if (!(clearance < full_clearance) || wedge.is_smooth || is_its_own(wedge)) return;

        const Interaction* mirror = mirror_under(wedge);
        if (Crossings none; mirror == nullptr && !site_.rays.passes({point, edge + wedge.clearance()}, 0, none)) return;
        const double passed = mirror != nullptr ? 0 : square(1 - opacity_of(site_, loss_, wedge, part_.direction));
        const double travelled = part_.travelled + along;
        found.push_back({&wedge, travelled, gap, clearance, passed, is_mended(index, mirror, travelled)});
    }

    // The leg bends at it, or goes through its faces.
    bool is_its_own(const Wedge& wedge) const {
        return std::ranges::any_of(leg_.interactions, [&](const Interaction& other) {
            return other.step.diffracts() ? meet(site_.wedges[other.step.place], wedge)
                                          : other.step.transmits() && has_a_face_on(site_, wedge, other.step.place);
        });
    }

    const Interaction* mirror_under(const Wedge& wedge) const {
        for (const Interaction* turn : {part_.first, part_.last}) {
            if (turn != nullptr && turn->step.reflects() && has_a_face_on(site_, wedge, turn->step.place)) return turn;
        }
        return nullptr;
    }

    // Whether the leg is exact that bends at the wedge, in place of any reflection from its face.
    bool is_mended(Index wedge, const Interaction* mirror, double travelled) const {
        if (leg_.counts().diffractions > 0) return false;
        Trail trail;
        const auto take_steps = [&](bool before) {
            for (const Interaction& other : leg_.interactions) {
                if (&other != mirror && (other.travelled < travelled) == before) exact_.extend(trail, other.step);
            }
        };
        take_steps(true);
        exact_.extend(trail, Step::diffraction(wedge));
        take_steps(false);
        return trail.exact;
    }

    const Site& site_;
    const WallLoss& loss_;
    const ExactSet& exact_;
    const Leg& leg_;
    const Straight& part_;
    Span focus_;  // along the leg: the edges or the ends that the Fresnel zone lies between
};

}  // namespace

Share share_in_the_clear(const Site& site, const WallLoss& loss, const ExactSet& exact, const Leg& leg) {
    const Counts counts = leg.counts();
    if (!site.propagation.limits.allow(counts + Counts{.diffractions = 1}) ||
        (leg.is_a_row() && counts.reflections == 0))
        return {};
    NearEdges edges;
    for (const Straight& part : leg.straights()) {
        if (const Surroundings around(site, loss, exact, leg, part); !around.is_between_edges())
            around.add_edges(edges);
    }
    double power = 1;
    for (const NearEdge& edge : edges) {
        if (!edge.is_mended) power = std::min(power, power_left(edge.clearance, edge.passed));
        for (const NearEdge& later : edges) {
            if (edge.is_mended && later.is_mended)
                power = std::min(power, power_left_by_both(edge, later, leg.length, site.wavelength));
        }
    }
    return {.field = std::sqrt(power), .power = power, .doubt = doubt_at_the_boundary * (1 - power)};
}

}  // namespace risray
