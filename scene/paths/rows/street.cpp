#include "scene/paths/rows/street.hpp"

#include "scene/paths/rows/edge_row.hpp"

namespace risray {
namespace {

constexpr int max_walls_indoors = 6;

using Mirrors = SmallVector<Index, 2>;  // facets, from the antenna on

Index facet_met(const Site& site, const Vec3& from, const Vec3& direction) {
    const RayHit hit = site.rays.first_hit(from, direction);
    return hit.pane != no_index ? site.world.panes()[hit.pane].facet : no_index;
}

// Where the ray meets another mirror than was guessed, as along a row of house fronts, `mirrors` gets that one.
std::optional<Descent> try_mirrors(const Site& site, const Brink& brink, const Vec3& antenna, Mirrors& mirrors) {
    const auto plane_of = [&](Index facet) -> const Plane& { return site.world.facets()[facet].plane; };
    Descent descent{antenna};
    for (const Index facet : mirrors) descent.image = plane_of(facet).mirror(descent.image);
    descent.bend = bend_on(brink.wedge, brink.before, descent.image);
    Vec3 direction = unit(descent.bend - descent.image);
    for (auto facet = mirrors.rbegin(); facet != mirrors.rend(); ++facet)
        direction = plane_of(*facet).mirror_direction(direction);

    Segment segment{antenna, descent.bend + brink.wedge.clearance()};
    double left = length(descent.bend - descent.image);
    for (Index& facet : mirrors) {
        const RayHit hit = site.rays.first_hit(segment.from, direction, segment.ignored);
        if (!((left -= hit.distance) > site.wavelength)) return std::nullopt;
        const Pane& pane = site.world.panes()[hit.pane];
        if (pane.facet != facet) {
            if (std::abs(dot(pane.plane.normal, plane_of(facet).normal)) > 0.8) facet = pane.facet;
            return std::nullopt;
        }
        segment.from += hit.distance * direction;
        segment.ignored[0] = facet;
        direction = plane_of(facet).mirror_direction(direction);
        const Index counting = std::min(hit.pane, site.world.pane_at(facet, segment.from));
        descent.walls.push_back({Step::reflection(facet), counting, segment.from});
    }
    Crossings none;
    return site.rays.passes(segment, 0, none) ? std::optional(descent) : std::nullopt;
}

// What a knife edge and the mirrors leave of the power.
double strength_of(const Site& site, const WallLoss& loss, const Brink& brink, const Descent& descent, Vec3 from) {
    const double detour = length(descent.bend - brink.before) + length(descent.image - descent.bend) -
                          length(descent.image - brink.before);
    double strength = 1 / (1 + 8 * pi * pi * detour / site.wavelength);
    for (const auto& [step, pane, point] : descent.walls) {
        const double cosine = std::abs(dot(point - from, site.world.panes()[pane].plane.normal)) /
                              (length(point - from) + tolerance::hair);
        strength *= loss(pane, step.kind, std::max(1e-3, cosine));
        from = point;
    }
    return strength;
}

}  // namespace

Descent straight_descent(const Brink& brink, const Vec3& antenna) {
    return {antenna, bend_on(brink.wedge, brink.before, antenna)};
}

Descents descents_in_the_street(const Site& site, const WallLoss& loss, const Brink& brink, const Vec3& antenna) {
    Descents descents{straight_descent(brink, antenna)};
    const double straight = strength_of(site, loss, brink, descents[0], antenna);
    const auto add = [&](const Mirrors& guess) {
        if (std::ranges::count(guess, no_index) > 0) return no_index;
        Mirrors mirrors = guess;
        std::optional<Descent> found = try_mirrors(site, brink, antenna, mirrors);
        if (!found && mirrors != guess) found = try_mirrors(site, brink, antenna, mirrors);
        if (found) {
            found->strength = strength_of(site, loss, brink, *found, antenna) / straight;
            descents.push_back(*found);
        }
        return mirrors.back();
    };
    const Index ground = add({facet_met(site, antenna, {0, 0, -1})});
    const Vec3 onwards = across(antenna - descents[0].bend, brink.wedge.frame.z);
    if (length(onwards.xy()) < tolerance::contact) return descents;
    const Vec3 away = unit(Vec3{onwards.x, onwards.y, 0});
    const Index facing = add({facet_met(site, antenna, away)});
    if (facing == no_index || facing == ground) return descents;
    add({ground, facing});
    add({facet_met(site, antenna, -away), facing});
    return descents;
}

Descents descents_into_a_building(const Site& site, const Brink& brink, const Vec3& antenna) {
    Descent descent = straight_descent(brink, antenna);
    const Vec3 end = descent.bend + brink.wedge.clearance();
    Crossings crossings;
    if (!site.rays.passes({antenna, end}, max_walls_indoors, crossings)) return {};
    for (const auto [pane, share] : crossings) {
        descent.walls.push_back(
            {Step::transmission(site.world.panes()[pane].facet), pane, antenna + share * (descent.bend - antenna)});
    }
    return {descent};
}

std::optional<Vec3> way_out(const Site& site, const Vec3& antenna, const Vec3& goal) {
    constexpr double beyond_the_wall = 0.05;  // m
    const Vec3 way{goal.x - antenna.x, goal.y - antenna.y, 0};
    double walked = 0;
    for (int wall = 0; wall < max_walls_indoors && length(way) > 0; ++wall) {
        const RayHit hit = site.rays.first_hit(antenna + walked * unit(way), unit(way));
        walked += hit.distance + beyond_the_wall;
        if (!(walked < length(way)) || !site.world.panes()[hit.pane].transmits) break;
        const Vec3 point = antenna + walked * unit(way);
        if (site.rays.first_hit(point, {0, 0, 1}).pane == no_index) return point;
    }
    return std::nullopt;
}

}  // namespace risray
