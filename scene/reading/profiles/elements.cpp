#include <fmt/core.h>

#include "scene/reading/profiles/profile_types.hpp"
#include "scene/reading/tables/element_tables.hpp"

namespace risray {
namespace {

StateSamples fixed_state(double magnitude_db, double phase_deg) {
    return {{any_value, {{any_value, std::pow(10, magnitude_db / 20) * lag(-radians(phase_deg))}}}};
}

StateSamples read_state(const Value& entry, ReadContext& context) {
    if (!entry.is_mapping()) {
        const std::filesystem::path path = context.path(entry);
        return parse_touchstone(context.text_file(path, entry.where()), Location::in(path.string()));
    }
    const Fields fields(entry, {"magnitude_db", "phase_deg"}, context.errors);
    const double magnitude =
        fields.has("magnitude_db") ? fields["magnitude_db"].number(Dimension::gain, {-300, 40}) : 0;
    return fixed_state(magnitude, fields["phase_deg"].number(Dimension::angle, {-3600, 3600}));
}

ElementStates read_states(Fields& fields, ReadContext& context) {
    std::vector<StateSamples> states;
    fields.exclusive("states", "bits");
    if (fields.has("bits")) {
        const int count = 1 << static_cast<unsigned>(fields["bits"].integer(1, 8));
        for (int state = 0; state < count; ++state) states.push_back(fixed_state(0, 360.0 * state / count));
    } else if (const Value given = fields["states"]; given.is_list()) {
        for (const Value& entry : given.items()) states.push_back(read_state(entry, context));
        if (states.empty()) throw given.error("give at least one state");
    } else {
        const std::filesystem::path path = context.path(given);
        states = parse_state_csv(context.text_file(path, given.where()), Location::in(path.string()));
    }
    return interpolated_states(std::move(states));
}

ElementLayout read_layout(const Value& given, int state_count, ReadContext& context) {
    if (!given.is_list()) {
        const std::filesystem::path path = context.path(given);
        return parse_layout_csv(context.text_file(path, given.where()), Location::in(path.string()), state_count);
    }
    ElementLayout layout;
    for (const Value& row : given.items()) {
        if (layout.rows++ == 0) layout.columns = static_cast<int>(row.items().size());
        for (const Value& state :
             row.items(layout.columns, fmt::format("{} states, as in the first row", layout.columns))) {
            layout.states.push_back(state.integer(0, state_count - 1));
        }
    }
    return layout;
}

}  // namespace

ProfilePlan read_elements_profile(Fields& fields, const Tile& tile, ReadContext& context) {
    const ElementStates states = read_states(fields, context);
    if (const std::optional<Value> given = fields.find("layout")) {
        if (has_steering(fields) || fields.has("grid") || fields.has("focus") || fields.has("track")) {
            throw given->error("a layout fixes every element; leave out the steering and 'grid', or else the layout");
        }
        const ElementLayout layout = read_layout(*given, states.count, context);
        fields.finish();
        return {std::nullopt, {}, {ElementsProfile{states, layout}}};
    }
    const Recipe recipe = read_steering(fields, tile, context);
    std::optional<Vector2<int>> grid;
    if (fields.has("grid")) {
        const std::vector<Value> counts = fields["grid"].items(2, "[columns, rows]");
        grid = {counts[0].integer(1, 10'000), counts[1].integer(1, 10'000)};
    }
    return {context.scene.wavelength() / recipe.steering->order_step(), recipe, {ElementsProfile{states, {}, grid}}};
}

}  // namespace risray
