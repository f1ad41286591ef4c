#include "scene/reading/profiles/profile_types.hpp"

namespace risray {

Steering read_steering(Fields& fields, const Tile& tile, const ReadContext& context) {
    const bool by_points = fields.has("from") || fields.has("to");
    const bool by_angles = fields.has("incidence") || fields.has("reflection");
    if (by_points == by_angles) {
        fields.finish();
        throw fields.value().error("steer with 'incidence' and 'reflection', or else with 'from' and 'to'");
    }
    if (by_points) {
        Vec3 from;
        Vec3 to;
        fields.required("from", [&](const Value& v) { from = context.direction_to(v, tile.position); });
        fields.required("to", [&](const Value& v) { to = context.direction_to(v, tile.position); });
        fields.finish();
        return Steering::between_points(tile.frame.to_local(from), tile.frame.to_local(to));
    }
    double incidence = 0;
    double reflection = 0;
    fields.required("incidence", [&](const Value& v) { incidence = v.number(Dimension::angle, {-90, 90}); });
    fields.required("reflection", [&](const Value& v) { reflection = v.number(Dimension::angle, {-90, 90}); });
    fields.finish();
    return Steering::between_angles(radians(incidence), radians(reflection));
}

}  // namespace risray
