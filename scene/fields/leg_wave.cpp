#include "scene/fields/leg_wave.hpp"

#include "scene/fields/antenna_field.hpp"
#include "scene/fields/tile_shadow.hpp"

namespace risray {
namespace {

AperturePattern reflected_pattern(const Medium& medium, const Plate& tile, const Vec3& image, const Leg& leg,
                                  const Antenna& antenna, int port, Complex factor) {
    const auto departure_towards = [&](Vec2 point) {
        Vec3 direction = tile.frame.to_world(unit(Vec3{point.x, point.y, 0} - image));
        for (auto at = leg.interactions.rbegin(); at != leg.interactions.rend(); ++at) {
            if (at->step.reflects())
                direction = medium.site().world.facets()[at->step.place].plane.mirror_direction(direction);
        }
        return direction;
    };

    const double spread = length(tile.size) / 2 / std::max(distance_to_tile(image, tile.size), tolerance::contact);
    const AntennaCone cone(antenna, port, departure_towards({}), std::atan(spread));
    double detail = cone.detail();
    for (const Interaction& wall : leg.interactions) {
        const Slab& slab = medium.slab(wall.pane);
        detail = std::min(detail, wall.step.reflects() ? slab.reflection_detail() : slab.transmission_detail());
    }
    return {tile.size, spread / detail, [&](Vec2 point) {
                const Vec3 departure = departure_towards(point);
                return factor * tile.frame.to_local(medium.carry_beside(leg, departure, cone.field(departure)));
            }};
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
    const Complex left = shadow_of(part.passes, medium.site().plates, medium.wavenumber()).field *
                         medium.between_walls(part.leg) * std::sqrt(part.leg.share.power);
    if (part.trail.counts.diffractions == 0)
        return {whole.image, reflected_pattern(medium, tile, whole.image, part.leg, antenna, port, left), part.visible};
    const CVec3 sent = left * antenna_field(antenna, port, part.leg.departure);
    return {whole.image, diffracted_pattern(medium, tile, whole.image, part.leg, sent), part.visible};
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
