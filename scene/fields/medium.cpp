#include "scene/fields/medium.hpp"

#include "scene/fields/screens.hpp"

namespace risray {
namespace {

const Vec3& direction_before(const Leg& leg, std::size_t index) {
    return index == 0 ? leg.departure : leg.interactions[index - 1].leaving;
}

// Each part that is locked to a ray becomes a term of its own, and the others stay together.
void split_at_edge(const Diffraction& edge, const std::array<Index, 2>& faces, SmallVector<LegTerm, 2>& terms) {
    SmallVector<LegTerm, 2> parts;
    for (const LegTerm& term : terms) {
        const auto add = [&](const Matrix2& matrix, double lock, StepsKey ray) {
            const auto& [basis, images] = term.jones;
            parts.push_back({{basis, {edge.apply(matrix, images[0]), edge.apply(matrix, images[1])}}, lock, ray});
        };
        Matrix2 loose;
        for (std::size_t i = 0; const auto& [matrix, lock] : edge.terms()) {
            if (lock * term.lock > 0) {
                add(matrix, lock * term.lock, i == 0 ? term.ray : term.ray.then(Step::reflection(faces[i - 1])));
            } else {
                loose = loose + matrix;
            }
            ++i;
        }
        add(loose, 0, {});
    }
    terms = std::move(parts);
}

}  // namespace

Medium::Medium(const Site& site, double frequency)
    : site_(site), wavenumber_(2 * pi * frequency / speed_of_light), absorption_(site.propagation, frequency) {
    for (const Material& material : site.world.materials())
        slabs_.emplace_back(material, frequency, site.propagation.scattering);
}

Medium Medium::tabulated() const {
    Medium quick = *this;
    for (Slab& slab : quick.slabs_) slab = slab.tabulated();
    return quick;
}

WallLoss Medium::wall_loss() const {
    return [medium = *this](Index pane, Step::Kind kind, double cosine) {
        const Slab& wall = medium.slab(pane);
        const auto [te, tm] = kind == Step::Kind::reflection ? wall.reflection(cosine) : wall.transmission(cosine);
        return (std::norm(te) + std::norm(tm)) / 2;
    };
}

Exposure Medium::exposure(const Leg& leg) const {
    Exposure way{leg.length};
    if (site_.foliage.empty()) return way;
    Interaction last{.point = leg.start, .leaving = leg.departure};
    const auto go_on_until = [&](double travelled) {
        way.foliage +=
            depth_within(site_.foliage.along(last.point, last.leaving, travelled - last.travelled), infinity);
    };
    for (const Interaction& next : leg.interactions) {
        go_on_until(next.travelled);
        last = next;
    }
    go_on_until(leg.length);
    return way;
}

Complex Medium::between_walls(const Leg& leg) const {
    const double left = absorbs() ? std::sqrt(absorption_.gain(exposure(leg))) : 1;
    return leg.is_a_row() ? left * field_behind(leg.row, wavenumber_) : left;
}

Diffraction Medium::diffraction(const Bend& bend) const {
    const auto [first, second] = bend.wedge.panes;
    const bool passable = site_.propagation.limits.allow({.transmissions = bend.wedge.is_free_edge() ? 1 : 2}) &&
                          site_.world.panes()[first].transmits && site_.world.panes()[second].transmits;
    return {bend, {slab(first), slab(second), passable}, wavenumber_};
}

Diffraction Medium::diffraction(const Leg& leg, std::size_t index) const {
    const Interaction& edge = leg.interactions[index];
    double next = leg.length;
    for (std::size_t i = leg.interactions.size(); --i > index;) {
        if (leg.interactions[i].step.diffracts()) next = leg.interactions[i].travelled;
    }
    return diffraction({site_.wedges[edge.step.place], direction_before(leg, index), edge.leaving, edge.travelled,
                        next - edge.travelled});
}

Coefficients Medium::coefficients(const Interaction& wall, const Vec3& arriving) const {
    const double cosine = std::abs(dot(arriving, plane(wall).normal));
    return wall.step.reflects() ? slab(wall.pane).reflection(cosine) : slab(wall.pane).transmission(cosine);
}

SmallVector<LegTerm, 2> Medium::terms(const Leg& leg) const {
    const Vec3 first = any_perpendicular(leg.departure);
    const Vec3 second = cross(leg.departure, first);
    const Complex left = between_walls(leg);
    SmallVector<LegTerm, 2> terms{{{{first, second}, {left * first, left * second}}, leg.is_a_row() ? 0.0 : 1.0}};
    for (std::size_t i = 0; i < leg.interactions.size(); ++i) {
        const Interaction& interaction = leg.interactions[i];
        if (interaction.step.diffracts() && leg.is_a_row()) {
            for (CVec3& image : terms[0].jones.images) image = interact(leg, i, image);
            continue;
        }
        if (interaction.step.diffracts()) {
            const auto surface_of = [&](Index pane) { return site_.surfaces[site_.world.panes()[pane].facet]; };
            const auto [one, other] = site_.wedges[interaction.step.place].panes;
            split_at_edge(diffraction(leg, i), {surface_of(one), surface_of(other)}, terms);
            continue;
        }
        const Incidence incidence(direction_before(leg, i), plane(interaction).normal, interaction.leaving);
        const Coefficients scale = coefficients(interaction, direction_before(leg, i));
        for (LegTerm& term : terms) {
            for (CVec3& image : term.jones.images) image = incidence.apply(scale, image);
            if (interaction.step.reflects())
                term.ray = term.ray.then(Step::reflection(site_.surfaces[interaction.step.place]));
        }
    }
    return terms;
}

CVec3 Medium::interact(const Leg& leg, std::size_t index, const CVec3& field) const {
    const Interaction& interaction = leg.interactions[index];
    if (interaction.step.diffracts()) {
        if (leg.is_a_row()) return turned(field, direction_before(leg, index), interaction.leaving);
        const Diffraction edge = diffraction(leg, index);
        return edge.apply(edge.whole(), field);
    }
    const Vec3& arriving = direction_before(leg, index);
    return Incidence(arriving, plane(interaction).normal, interaction.leaving)
        .apply(coefficients(interaction, arriving), field);
}

CVec3 Medium::carry_beside(const Leg& leg, Vec3 direction, CVec3 field) const {
    for (const Interaction& wall : leg.interactions) {
        const Vec3 leaving = wall.step.reflects() ? plane(wall).mirror_direction(direction) : direction;
        field = Incidence(direction, plane(wall).normal, leaving).apply(coefficients(wall, direction), field);
        direction = leaving;
    }
    return field;
}

}  // namespace risray
