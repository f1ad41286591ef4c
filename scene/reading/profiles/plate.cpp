#include "scene/reading/profiles/profile_types.hpp"

namespace risray {

ProfilePlan read_plate_profile(Fields& fields, const Tile& tile, ReadContext& context) {
    constexpr double far_away = 1e7;  // m
    const auto point_at = [&](double angle) {
        return tile.position + far_away * tile.frame.to_world(Vec3{0, std::sin(angle), std::cos(angle)});
    };
    const auto angle_of = [](const Value& v) { return radians(v.number(Dimension::angle, {-90, 90})); };
    Recipe recipe;
    if (steers_by_points(fields)) {
        fields.required("from", [&](const Value& v) { recipe.from = context.place(v); });
        fields.required("to", [&](const Value& v) { recipe.to = context.place(v); });
    } else {
        fields.required("incidence", [&](const Value& v) { recipe.from = point_at(-angle_of(v)); });
        fields.required("reflection", [&](const Value& v) { recipe.to = point_at(angle_of(v)); });
    }
    fields.finish();
    return {std::nullopt, recipe, {MetalProfile{}}, true};
}

}  // namespace risray
