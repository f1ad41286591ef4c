#include "scene/fields/leg_wave.hpp"

#include "scene/fields/antenna_field.hpp"

namespace risray {

Wave leg_wave(const Medium& medium, const Plate& tile, const Leg& leg, const LegPart& part, const Antenna& antenna,
              int port) {
    const auto& interactions = part.route.interactions;
    const auto departure_towards = [&](Vec2 point) {
        Vec3 direction = tile.frame.to_world(unit(Vec3{point.x, point.y, 0} - leg.image));
        for (auto at = interactions.rbegin(); at != interactions.rend(); ++at) {
            if (at->kind == Interaction::Kind::reflection)
                direction = medium.plane(at->pane).mirror_direction(direction);
        }
        return direction;
    };

    const double spread = length(tile.size) / 2 / std::max(distance_to_tile(leg.image, tile.size), 1e-6);
    const AntennaCone cone(antenna, port, departure_towards({}), std::atan(spread));
    double detail = cone.detail();
    for (const Interaction& interaction : interactions)
        detail = std::min(detail, medium.slab(interaction.pane).detail());

    const auto field_at = [&](Vec2 point) {
        const Vec3 departure = departure_towards(point);
        return tile.frame.to_local(medium.carry(part.route, {departure, cone.field(departure)}));
    };
    return {leg.image, AperturePattern(tile.size, spread / detail, field_at), part.visible};
}

}  // namespace risray
