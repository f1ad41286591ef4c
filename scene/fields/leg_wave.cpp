#include "scene/fields/leg_wave.hpp"

#include "scene/fields/antenna_field.hpp"
#include "scene/fields/tile_shadow.hpp"

namespace risray {
namespace {

/// The rays of a leg without edges, to each point of the tile.
struct RayFan {
    const Medium& medium;
    const Plate& tile;
    const Vec3& image;
    const Leg& leg;

    Vec3 departure_towards(Vec2 point) const {
        Vec3 direction = tile.frame.to_world(unit(Vec3{point.x, point.y, 0} - image));
        for (auto at = leg.interactions.rbegin(); at != leg.interactions.rend(); ++at) {
            if (at->step.reflects())
                direction = medium.site().world.facets()[at->step.place].plane.mirror_direction(direction);
        }
        return direction;
    }

    double spread() const {
        return length(tile.size) / 2 / std::max(distance_to_tile(image, tile.size), tolerance::contact);
    }

    /// The least of the sender's and the walls'.
    double detail(double least) const {
        for (const Interaction& wall : leg.interactions) {
            const Slab& slab = medium.slab(wall.pane);
            least = std::min(least, wall.step.reflects() ? slab.reflection_detail() : slab.transmission_detail());
        }
        return least;
    }

    template <class Sent>
    AperturePattern pattern(double variation, Complex factor, const Sent& sent) const {
        return {tile.size, variation, [&](Vec2 point) {
                    const Vec3 departure = departure_towards(point);
                    return factor * tile.frame.to_local(medium.carry_beside(leg, departure, sent(departure, point)));
                }};
    }
};

// A tile takes one wave for both sums, so its share goes by how much of it adds as a field.
Complex left_between_walls(const Medium& medium, const TileLeg& whole, const LegPart& part) {
    const Share& share = part.leg.share;
    const double unlocked = std::sqrt(share.power);
    const double lock = share.locked != unlocked ? lock_to_reflections(medium, whole) : 0;
    return shadow_of(part.passes, medium.site().plates, medium.wavenumber()).field * medium.between_walls(part.leg) *
           std::lerp(unlocked, share.locked, lock);
}

// The spherical wave from `image` that has the leg's own field at the leg's end.
CVec3 diffracted_pattern(const Medium& medium, const Plate& tile, const Vec3& image, const Leg& leg, CVec3 field) {
    for (std::size_t i = 0; i < leg.interactions.size(); ++i) field = medium.interact(leg, i, field);
    const double distance = length(tile.to_local(leg.end()) - image);
    return distance / leg.length * lag(medium.wavenumber() * (leg.length - distance)) * tile.frame.to_local(field);
}

}  // namespace

Wave leg_wave(const Medium& medium, const Plate& tile, const TileLeg& whole, const LegPart& part,
              const Antenna& antenna, int port) {
    const Complex left = left_between_walls(medium, whole, part);
    if (part.trail.counts.diffractions > 0) {
        const CVec3 sent = left * antenna_field(antenna, port, part.leg.departure);
        return {whole.image, diffracted_pattern(medium, tile, whole.image, part.leg, sent), part.visible};
    }
    const RayFan fan{medium, tile, whole.image, part.leg};
    const double spread = fan.spread();
    const AntennaCone cone(antenna, port, fan.departure_towards({}), std::atan(spread));
    const auto sent = [&](const Vec3& departure, Vec2 /*point*/) { return cone.field(departure); };
    return {whole.image, fan.pattern(spread / fan.detail(cone.detail()), left, sent), part.visible};
}

Wave leg_wave(const Medium& medium, const Plate& tile, const TileLeg& whole, const LegPart& part,
              const WideSource& source) {
    const Complex left = left_between_walls(medium, whole, part);
    if (part.trail.counts.diffractions > 0) {
        const Interaction* edge = part.leg.first_edge();
        const double reach = edge != nullptr ? edge->travelled : part.leg.length;
        const CVec3 sent = left * source.pattern(part.leg.departure, reach);
        return {whole.image, diffracted_pattern(medium, tile, whole.image, part.leg, sent), part.visible};
    }
    const RayFan fan{medium, tile, whole.image, part.leg};
    // The source's rim turns the phase by so much for each unit of spread, and a series follows 2 rad for each of
    // variation.
    const double ripple =
        medium.wavenumber() * source.half_size * std::max(tile.size.x, tile.size.y) / length(tile.size);
    const double variation = std::min(fan.spread() * (ripple / 2 + 1 / fan.detail(1)), WideSource::max_variation);
    const auto sent = [&](const Vec3& departure, Vec2 point) {
        return source.pattern(departure, length(Vec3{point.x, point.y, 0} - whole.image));
    };
    return {whole.image, fan.pattern(variation, left, sent), part.visible};
}

CVec3 field_on_the_tile(std::span<const Wave> waves, Vec2 point, double wavenumber) {
    CVec3 sum;
    for (const Wave& wave : waves) {
        const auto holds_it = [&](const Outline& outline) { return encloses(outline, point); };
        if (!wave.visible.empty() && std::ranges::none_of(wave.visible, holds_it)) continue;
        const Vec3 ray = Vec3{point.x, point.y, 0} - wave.origin;
        sum += lag(wavenumber * length(ray)) / length(ray) * across(wave.pattern(point), unit(ray));
    }
    return sum;
}

double lock_to_reflections(const Medium& medium, const TileLeg& whole) {
    const Leg& leg = whole.parts[0].leg;
    if (leg.is_a_row()) return 0;
    double lock = 1;
    for (std::size_t i = 0; i < leg.interactions.size(); ++i) {
        if (leg.interactions[i].step.diffracts()) lock *= medium.diffraction(leg, i).terms()[0].lock;
    }
    return lock;
}

}  // namespace risray
