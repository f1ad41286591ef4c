#include "scene/reading/profiles/profile_types.hpp"

namespace risray {
namespace {

constexpr Range ohms{-1e6, 1e6};

// The ends of a range and the points halfway to them from `centre`.
std::vector<double> points_to_hold(const Value& range, double centre, const std::function<double(const Value&)>& read) {
    const std::vector<Value> ends = range.items(2, "[lowest, highest]");
    const double low = read(ends[0]);
    const double high = read(ends[1]);
    if (!(low < high && low <= centre + 1e-9 && centre - 1e-9 <= high))
        throw range.error("the range must rise, and hold the design's own value");
    return {low, (low + centre) / 2, (centre + high) / 2, high};
}

std::map<int, double> read_shares(const Value& mapping) {
    if (!mapping.is_mapping())
        throw mapping.error("expected orders with their shares of the power, as in {1: 0.7, -1: 0.3}");
    std::map<int, double> shares;
    for (const Node::Entry& entry : mapping.node().entries) {
        const Node order{Node::Kind::scalar, entry.where, entry.key};
        shares[Value(order, "order").integer(-40, 40)] =
            Value(*entry.value, entry.key).number(Dimension::share, {0, 1});
    }
    return shares;
}

void read_cell_options(Fields& fields, DesignGoal& goal) {
    fields.optional("cells", [&](const Value& v) { goal.cells = v.integer(2, 64); });
    fields.optional("resistance", [&](const Value& v) { goal.resistance = v.number(Dimension::impedance, {0, 1e6}); });
    fields.optional("bounds", [&](const Value& v) {
        const std::vector<Value> ends = v.items(2, "[lowest, highest] reactance");
        goal.min_reactance = ends[0].number(Dimension::impedance, ohms);
        goal.max_reactance = ends[1].number(Dimension::impedance, ohms);
    });
    fields.exclusive("bits", "reactances");
    fields.optional("bits", [&](const Value& v) {
        if (goal.board) throw v.error("on a board, the phases depend on the layers; list the states as 'reactances'");
        goal.states = evenly_phased_states(v.integer(1, 3), goal.steering);
    });
    fields.optional("reactances", [&](const Value& v) {
        for (const Value& state : v.items()) goal.states.push_back(state.number(Dimension::impedance, ohms));
        if (goal.states.size() < 2 || goal.states.size() > 16) throw v.error("give 2 to 16 states");
    });
    fields.optional("tolerance", [&](const Value& v) { goal.error = v.number(Dimension::share, {0, 0.2}); });
    fields.optional("seed", [&](const Value& v) { goal.seed = v.integer(0, 1'000'000'000); });
    goal.dispersion = read_dispersion(fields);
}

void read_wave_options(Fields& fields, double frequency, DesignGoal& goal) {
    fields.optional("polarization", [&](const Value& v) {
        const std::string name = v.choice({"te", "tm", "both"});
        goal.polarizations = {name == "tm" ? Polarization::tm : Polarization::te};
        if (name == "both") goal.polarizations.push_back(Polarization::tm);
    });
    fields.optional("band", [&](const Value& v) {
        goal.frequency_ratios = points_to_hold(v, 1, [&](const Value& end) { return end.frequency() / frequency; });
        if (goal.frequency_ratios.back() > 2) throw v.error("the band is limited to twice the scene's frequency");
    });
    fields.optional("angles", [&](const Value& v) {
        const Vec2 incident = goal.steering.incident();
        const double own = std::atan2(dot(incident, goal.steering.axis()), goal.steering.cos_incidence());
        goal.incidence_offsets = points_to_hold(
            v, 0, [&](const Value& end) { return radians(end.number(Dimension::angle, {-90, 90})) - own; });
    });
    fields.optional("split", [&](const Value& v) { goal.split = read_shares(v); });
    fields.optional("cap", [&](const Value& v) { goal.caps = read_shares(v); });
    fields.optional("transmitted_split", [&](const Value& v) { goal.transmitted_split = read_shares(v); });
    fields.optional("transmitted_cap", [&](const Value& v) { goal.transmitted_caps = read_shares(v); });
}

}  // namespace

ProfilePlan read_passive_profile(Fields& fields, const Tile& tile, ReadContext& context) {
    std::optional<Board> board;
    if (fields.has("layers")) board = {read_stack(fields["layers"], true, context), context.scene.frequency};
    Recipe recipe = read_steering(fields, tile, context, board && !board->stack.grounded ? Faces::both : Faces::front);
    PassiveProfile profile{
        {.steering = *recipe.steering, .board = board, .is_phased = !tile.panel.empty() && recipe.from}};
    DesignGoal& goal = profile.goal;
    read_cell_options(fields, goal);
    read_wave_options(fields, context.scene.frequency, goal);
    fields.optional("smallest_gap", [&](const Value& v) {
        if (!board) throw v.error("this is for copper on a board; give its 'layers'");
        profile.smallest_gap = v.positive(Dimension::length);
        if (profile.smallest_gap > context.scene.wavelength() / 10)
            throw v.error("this is over a tenth of a wavelength; a bare number is in metres, so write '0.1 mm'");
    });
    fields.finish();
    if (recipe.tracks && !can_track({profile}, recipe))
        throw fields["track"].error(
            "a tile that follows the receiver cannot hold a split, a band or a range of angles");
    recipe.cells = goal.cells;
    profile.in_haste = quick_cells(goal);
    return {context.scene.wavelength() / goal.steering.order_step(), recipe, {profile}};
}

}  // namespace risray
