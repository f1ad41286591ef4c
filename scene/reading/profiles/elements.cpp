#include <fmt/core.h>

#include "scene/reading/profiles/printed_cell.hpp"
#include "scene/reading/profiles/profile_types.hpp"
#include "scene/reading/tables/element_tables.hpp"

namespace risray {
namespace {

StateSamples fixed_state(double magnitude_db, double phase_deg) {
    return {{any_value, {{any_value, std::pow(10, magnitude_db / 20) * lag(-radians(phase_deg))}}}};
}

TouchstoneState read_touchstone(const Value& entry, const Fields& profile, ReadContext& context) {
    constexpr double notable_coupling = 0.01;
    const std::filesystem::path path = context.path(entry);
    TouchstoneState state = parse_touchstone(context.text_file(path, entry.where()), Location::in(path.string()));
    Messages& warnings = context.scene.warnings;
    const Location list = profile["states"].where();
    if (state.coupling > notable_coupling) {
        warnings.add(
            list,
            "a state's two ports are coupled, but only S11 and S22 are used, as TE and TM, so power that changes "
            "its polarization or passes through is lost; export the two modes of one Floquet port");
    }
    if (profile.has("reference_impedance")) {
        state.reference = profile["reference_impedance"].positive(Dimension::impedance, 1e6);
    } else if (state.reference <= 0 || std::abs(state.reference / free_space_impedance - 1) < 0.01) {
        return state;
    } else {
        warnings.add(
            list, fmt::format(
                      "the states are normalized to {0:g} ohm, and were converted to the 377 ohm of free space, which "
                      "moves their phases; give 'reference_impedance: {0:g}' if that is right, or 377 if the files "
                      "hold a Floquet port's own values",
                      state.reference));
    }
    return {against_free_space(state.te, state.reference), against_free_space(state.tm, state.reference)};
}

StateSamples read_fixed_state(const Value& entry, ReadContext& context) {
    for (const char* part : {"resistance", "inductance", "capacitance"}) {
        if (entry.node().find(part) != nullptr) throw entry.error("a load needs the 'cell' that it sits in");
    }
    const Fields fields(entry, {"magnitude_db", "phase_deg"}, context.errors);
    const double magnitude =
        fields.has("magnitude_db") ? fields["magnitude_db"].number(Dimension::gain, {-300, 40}) : 0;
    return fixed_state(magnitude, fields["phase_deg"].number(Dimension::angle, {-3600, 3600}));
}

ElementStates read_states(Fields& fields, ReadContext& context) {
    std::vector<StateSamples> states;
    std::vector<StateSamples> in_tm;
    fields.exclusive("states", "bits");
    if (fields.has("bits")) {
        const int count = 1 << static_cast<unsigned>(fields["bits"].integer(1, 8));
        for (int state = 0; state < count; ++state) states.push_back(fixed_state(0, 360.0 * state / count));
        context.scene.warnings.add(fields["bits"].where(),
                                   "'bits' makes lossless, evenly phased states, and a measured tile of PIN diodes was "
                                   "4 dB weaker than those; give your tile's own 'states', or its 'cell'");
    } else if (const Value given = fields["states"]; given.is_list()) {
        for (const Value& entry : given.items()) {
            const TouchstoneState state = entry.is_mapping() ? TouchstoneState{read_fixed_state(entry, context)}
                                                             : read_touchstone(entry, fields, context);
            states.push_back(state.te);
            if (!state.tm.empty()) in_tm.push_back(state.tm);
        }
        if (!in_tm.empty() && in_tm.size() != states.size())
            throw given.error("give every state two ports, or none of them");
        if (states.empty()) throw given.error("give at least one state");
    } else {
        const std::filesystem::path path = context.path(given);
        StateTable table = parse_state_csv(context.text_file(path, given.where()), Location::in(path.string()));
        states = std::move(table.te);
        in_tm = std::move(table.tm);
    }
    ElementStates result = interpolated_states(std::move(states));
    if (in_tm.empty()) return result;
    const ElementStates other = interpolated_states(std::move(in_tm));
    result.tm_reflection = other.reflection;
    result.max_incidence = std::min(result.max_incidence, other.max_incidence);
    return result;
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

ElementLayout read_layouts(const Value& given, int state_count, ReadContext& context) {
    if (!given.is_mapping()) return read_layout(given, state_count, context);
    const Fields fields(given, {"x", "y"}, context.errors);
    fields.finish();
    ElementLayout layout = read_layout(fields["x"], state_count, context);
    const ElementLayout other = read_layout(fields["y"], state_count, context);
    if (other.columns != layout.columns || other.rows != layout.rows)
        throw fields["y"].error(fmt::format("expected {} columns and {} rows, as for x", layout.columns, layout.rows));
    layout.y_states = other.states;
    return layout;
}

Vector2<int> read_columns_and_rows(const Value& given) {
    const std::vector<Value> counts = given.items(2, "[columns, rows]");
    return {counts[0].integer(1, 10'000), counts[1].integer(1, 10'000)};
}

Vector2<int> read_control(const Value& given) {
    constexpr int all = 1'000'000;
    if (given.is_list()) return read_columns_and_rows(given);
    const std::string name = given.choice({"element", "column", "row"});
    return {name == "row" ? all : 1, name == "column" ? all : 1};
}

// As they are at normal incidence and the scene's frequency, in the polarization of the first load.
ElementStates states_of(const PrintedBoard& board, double frequency) {
    std::vector<Complex> reflections;
    for (const Matrix2& both : board.uniform_reflections(frequency, Vec2{}))
        reflections.push_back(board.cell.loads[0].is_along_y ? both.y.y : both.x.x);
    return {board.states.count, [reflections](int state, double, double) { return reflections[state]; }};
}

// The name of a route stands for all of its receivers.
std::vector<std::pair<std::string, Vec3>> read_codebook(const Value& list, const Tile& tile, ReadContext& context) {
    constexpr std::size_t max_targets = 4096;
    std::vector<std::pair<std::string, Vec3>> targets;
    for (const Value& item : list.items()) {
        const std::size_t before = targets.size();
        const std::string name = item.is_list() || item.is_mapping() ? "" : item.text();
        for (const Device& receiver : context.receivers()) {
            if (!name.empty() && receiver.route == name) targets.emplace_back(receiver.name, receiver.position);
        }
        if (targets.size() == before) targets.emplace_back(name, context.place(item));
        for (const auto& [own, position] : std::span(targets).subspan(before)) {
            context.consulted.add(own).add_each(position);
            if (!(tile.to_local(position).z > 0))
                throw item.error(fmt::format("{} is not in front of the tile", own.empty() ? "this" : "'" + own + "'"));
        }
    }
    if (targets.empty() || targets.size() > max_targets) throw list.error("a codebook takes 1 to 4096 targets");
    return targets;
}

}  // namespace

ProfilePlan read_elements_profile(Fields& fields, const Tile& tile, ReadContext& context) {
    ElementsProfile profile;
    if (fields.has("cell")) profile.board = read_printed_board(fields, context);
    profile.states = profile.board ? states_of(*profile.board, context.scene.frequency) : read_states(fields, context);
    profile.is_ideal = fields.has("bits");
    if (const std::optional<Value> given = fields.find("layout")) {
        if (has_steering(fields) || fields.has("grid") || fields.has("focus") || fields.has("track") ||
            fields.has("codebook") || fields.has("control")) {
            throw given->error(
                "a layout fixes every element; leave out the steering, 'control' and 'grid', or else the layout");
        }
        profile.layout = read_layouts(*given, profile.states.count, context);
        fields.finish();
        return {std::nullopt, {}, {profile}};
    }
    const Recipe recipe = read_steering(fields, tile, context);
    if (const double angle = std::acos(recipe.steering->cos_reflection());
        angle > profile.states.max_incidence + radians(1)) {
        context.scene.warnings.add(fields["states"].where(),
                                   fmt::format("the beam leaves at {:.0f} degrees, which the table does not cover, so "
                                               "its last values stand in; add that angle",
                                               degrees(angle)));
    }
    if (fields.has("grid")) profile.grid = read_columns_and_rows(fields["grid"]);
    if (fields.has("control")) profile.group = read_control(fields["control"]);
    if (const std::optional<Value> targets = fields.find("codebook")) {
        if (!recipe.from) throw targets->error("a codebook needs the wave's source; steer with 'from' and 'to'");
        profile.codebook = read_codebook(*targets, tile, context);
    }
    return {context.scene.wavelength() / recipe.steering->order_step(), recipe, {profile}};
}

}  // namespace risray
