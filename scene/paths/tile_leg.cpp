#include "scene/paths/tile_leg.hpp"

#include "scene/paths/leg_solver.hpp"
#include "scene/paths/pyramid.hpp"

namespace risray {
namespace {

// The plane in which the shadow of the first edge of `leg` begins, as the tile at the leg's start sees it.
// Nothing if the leg turns back at the edge.
std::optional<Plane> shadow_boundary(const Site& site, const Leg& leg) {
    const Interaction* edge = leg.first_edge();
    Vec3 axis = site.wedges[edge->step.place].frame.z;
    Vec3 onwards = edge->leaving;
    for (const Interaction* turn = edge; turn != leg.interactions.data();) {
        if (!(--turn)->step.reflects()) continue;
        const Plane& mirror = site.world.facets()[turn->step.place].plane;
        axis = mirror.mirror_direction(axis);
        onwards = mirror.mirror_direction(onwards);
    }
    if (dot(across(onwards, axis), leg.departure) <= 0) return std::nullopt;
    return Plane::through(leg.start + edge->travelled * leg.departure, unit(cross(axis, onwards)));
}

// A diffracted wave has two radii of curvature, and the tile gets a spherical one of their mean curvature.
// `leg` starts at the tile's centre. The result has no parts yet.
TileLeg as_a_spherical_wave(const Plate& plate, const Turns& turns, const Leg& leg) {
    const auto [across_the_edge, along_it] = leg.reversed().radii();
    const Vec3 image = plate.to_local(leg.start + 2 / (1 / across_the_edge + 1 / along_it) * leg.departure);
    return {turns, image, leg.length + length(image) - length(image - plate.to_local(leg.start))};
}

// The wave changes its sign at the shadow boundary, so a tile that lies across it has a part on each side.
TileLeg solve_diffracted(const Site& site, const Plate& plate, const Turns& turns, int max_transmissions,
                         const Vec3& antenna) {
    Leg leg;
    const auto solve_from = [&](Vec2 point) {
        const Vec3 start = plate.at(point, Plate::mounting_gap);
        if (!LegSolver(site, start, turns, max_transmissions).solve(antenna, leg)) return false;
        return dot(leg.departure, plate.frame.z) > 0;
    };
    if (!solve_from({})) return {turns};
    const Leg central = leg.reversed();
    TileLeg whole = as_a_spherical_wave(plate, turns, leg);

    const std::array<Vec2, 4> outline = plate.outline();
    std::array<Convex<Vec2>, 2> sides;
    if (const std::optional<Plane> boundary = shadow_boundary(site, leg)) {
        const auto height = [&](Vec2 point) { return boundary->height(plate.at(point)); };
        split(std::span<const Vec2>(outline), height, tolerance::contact, sides[0], &sides[1]);
    }
    if (sides[0].empty()) whole.parts.push_back({{}, central});
    for (const Convex<Vec2>& side : sides) {
        if (!side.empty() && solve_from(mean_corner(view(side))))
            whole.parts.push_back({{Outline(side.begin(), side.end())}, leg.reversed()});
    }
    return whole;
}

}  // namespace

TileLeg tile_leg_along_a_row(const Plate& plate, const Leg& leg) {
    constexpr float strength = 0.05F;  // so that it joins the waves that bring a tenth of the tile's power
    Turns turns{along_a_row};          // which sets it apart from the legs that it takes over from
    for (const Interaction& interaction : leg.interactions) turns.push_back(interaction.step);
    TileLeg whole = as_a_spherical_wave(plate, turns, leg);
    Trail trail{.counts = leg.counts(), .strength = strength};
    trail.counts.diffractions = std::max(1, trail.counts.diffractions);
    if (dot(leg.departure, plate.frame.z) > 0) whole.parts.push_back({{}, leg.reversed(), {}, trail});
    return whole;
}

TileLeg solve_tile_leg(const Site& site, const Plate& plate, const Turns& turns, int max_transmissions,
                       const Vec3& antenna) {
    const auto solve = std::ranges::any_of(turns, &Step::diffracts) ? solve_diffracted : solve_pyramid;
    return solve(site, plate, turns, max_transmissions, antenna);
}

}  // namespace risray
