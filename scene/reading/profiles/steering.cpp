#include <algorithm>

#include "scene/reading/profiles/profile_types.hpp"

namespace risray {
namespace {

Steering between_points(Fields& fields, const Tile& tile, ReadContext& context, Faces faces) {
    Vec3 from;
    Vec3 to;
    bool focus = false;
    fields.required("from", [&](const Value& v) { from = tile.to_local(context.place(v)); });
    fields.required("to", [&](const Value& v) { to = tile.to_local(context.place(v)); });
    fields.optional("focus", [&](const Value& v) { focus = v.boolean(); });
    fields.finish();
    // A mirror's angles need no gradient, but the slightest one serves, and keeps the profile's type.
    const Steering steering =
        focus ? Steering::focusing(from, to, faces) : Steering::towards(from, to, Steering::slightest_step, faces);
    return tile.panel.empty() ? steering : steering.delayed(-length(from) - length(to));
}

Steering between_angles(Fields& fields, const Tile& tile, ReadContext& context) {
    double incidence = 0;
    double reflection = 0;
    fields.required("incidence", [&](const Value& v) { incidence = v.number(Dimension::angle, {-90, 90}); });
    const bool refracts = fields.has("refraction");
    fields.exclusive("reflection", "refraction");
    fields.required(refracts ? "refraction" : "reflection",
                    [&](const Value& v) { reflection = v.number(Dimension::angle, {-90, 90}); });
    fields.optional("focus", [&](const Value& v) {
        if (v.boolean()) throw v.error("a lens needs distances, so steer with 'from' and 'to'");
    });
    fields.finish();
    const Steering steering =
        (refracts ? Steering::refracting : Steering::between_angles)(radians(incidence), radians(reflection));
    const auto first = std::ranges::find(context.scene.tiles, tile.panel, &Tile::panel);
    if (tile.panel.empty() || first == context.scene.tiles.end()) return steering;
    context.consulted.add_each(first->position);
    return steering.delayed(-steering.added_path(tile.to_local(first->position).xy()).value);  // one gradient runs on
}

}  // namespace

bool has_steering(const Fields& fields) {
    return std::ranges::any_of(std::array{"from", "to", "incidence", "reflection"},
                               [&](const char* key) { return fields.has(key); });
}

bool steers_by_points(const Fields& fields) {
    const bool by_points = fields.has("from") || fields.has("to");
    if (by_points != (fields.has("incidence") || fields.has("reflection") || fields.has("refraction")))
        return by_points;
    fields.finish();
    throw fields.value().error("steer with 'incidence' and 'reflection', or else with 'from' and 'to'");
}

Recipe read_steering(Fields& fields, const Tile& tile, ReadContext& context, Faces faces) {
    const bool by_points = steers_by_points(fields);
    Recipe recipe{by_points ? between_points(fields, tile, context, faces) : between_angles(fields, tile, context)};
    if (by_points) {
        recipe.from = context.place(fields["from"]);
        recipe.to = context.place(fields["to"]);
    }
    recipe.tracks = fields.has("track") && fields["track"].boolean();
    if (recipe.tracks && !by_points)
        throw fields["track"].error("a tile that follows the receiver needs 'from' and 'to'");
    return recipe;
}

Dispersion read_dispersion(const Fields& fields) {
    return fields.has("dispersive") && fields["dispersive"].boolean() ? Dispersion::lumped : Dispersion::none;
}

}  // namespace risray
