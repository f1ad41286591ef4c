#include <fmt/core.h>

#include "scene/reading/profiles/printed_cell.hpp"
#include "scene/reading/tables/element_tables.hpp"

namespace risray {
namespace {

using Impedance = std::function<Complex(double frequency)>;

Impedance in_series(const SeriesLoad& load) {
    return [load](double frequency) { return load.impedance(frequency); };
}

double read_capacitance(const Value& value) {
    const double farads = value.positive(Dimension::capacitance);
    if (farads > 1e-6) throw value.error("this is over 1 uF; a bare number is in farads, so write '0.2 pF'");
    return farads;
}

SeriesLoad read_series_parts(Fields& fields) {
    SeriesLoad load;
    fields.optional("resistance", [&](const Value& v) { load.resistance = v.number(Dimension::impedance, {0, 1e12}); });
    fields.optional("inductance", [&](const Value& v) {
        load.inductance = v.number(Dimension::inductance, {0, 1e300});
        if (load.inductance > 1e-4)
            throw v.error("this is over 100 uH; a bare number is in henries, so write '0.4 nH'");
    });
    fields.optional("capacitance", [&](const Value& v) { load.capacitance = read_capacitance(v); });
    fields.finish();
    return load;
}

Impedance read_measured_load(const Value& entry, ReadContext& context) {
    const std::filesystem::path path = context.path(entry);
    const Location file = Location::in(path.string());
    const MeasuredLoad measured = as_a_load(parse_touchstone(context.text_file(path, entry.where()), file), file);
    if (!measured.is_lumped) {
        context.scene.warnings.add(entry.where(),
                                   "this two-port holds more than one part in series or as a shunt, so the load's "
                                   "impedance may be far off; de-embed its lines and pads");
    } else if (measured.is_a_shunt) {
        context.scene.warnings.add(entry.where(),
                                   "this two-port holds its part between the line and the ground, so "
                                   "that part is taken as the load; give one port if that is wrong");
    }
    Impedance impedance = [ohms = measured.reference,
                           states = interpolated_states({measured.reflection})](double frequency) {
        const Complex reflection = states.reflection(0, frequency, 0);
        return reflection == 1.0 ? Complex{INFINITY} : ohms * (1.0 + reflection) / (1.0 - reflection);
    };
    try {
        impedance(context.scene.frequency);
    } catch (const std::invalid_argument& error) {
        throw entry.error(error.what());
    }
    return impedance;
}

Impedance read_load(const Value& entry, ReadContext& context) {
    if (!entry.is_mapping()) return read_measured_load(entry, context);
    if (entry.node().find("phase_deg") != nullptr)
        throw entry.error("with a 'cell', a state is its load's 'resistance', 'inductance' and 'capacitance'");
    Fields fields(entry, {"resistance", "inductance", "capacitance"}, context.errors);
    return in_series(read_series_parts(fields));
}

std::vector<VaractorPoint> read_varactor_table(const Value& table, ReadContext& context) {
    if (!table.is_list()) {
        const std::filesystem::path path = context.path(table);
        return parse_varactor_csv(context.text_file(path, table.where()), Location::in(path.string()));
    }
    std::vector<VaractorPoint> points;
    for (const Value& row : table.items()) {
        const std::vector<Value> pair = row.items(2, "[voltage, capacitance]");
        const double voltage = pair[0].number(Dimension::voltage, {-1e4, 1e4});
        if (std::ranges::count(points, voltage, &VaractorPoint::voltage) > 0)
            throw row.error("an earlier row has the same voltage");
        points.push_back({voltage, read_capacitance(pair[1])});
    }
    return points;
}

// A varactor's capacitance is nearer to exponential than to linear between its rows.
double capacitance_at(const Value& bias, std::vector<VaractorPoint> table) {
    const double voltage = bias.number(Dimension::voltage);
    std::ranges::sort(table, {}, &VaractorPoint::voltage);
    const auto above = std::ranges::lower_bound(table, voltage, {}, &VaractorPoint::voltage);
    if (above == table.end() || voltage < table[0].voltage)
        throw bias.error(
            fmt::format("the varactor's table covers {:g} to {:g} V", table[0].voltage, table.back().voltage));
    if (above->voltage == voltage) return above->capacitance;
    const VaractorPoint& below = above[-1];
    return below.capacitance * std::pow(above->capacitance / below.capacitance,
                                        (voltage - below.voltage) / (above->voltage - below.voltage));
}

std::vector<std::vector<Impedance>> read_varactor(const Value& given, ReadContext& context) {
    Fields fields(given, {"varactor", "voltages", "resistance", "inductance"}, context.errors);
    SeriesLoad load = read_series_parts(fields);
    const std::vector<VaractorPoint> table = read_varactor_table(fields["varactor"], context);
    if (table.empty()) throw fields["varactor"].error("give at least one row");
    std::vector<std::vector<Impedance>> states;
    const auto add = [&](double capacitance) {
        load.capacitance = capacitance;
        states.push_back({in_series(load)});
    };
    if (const std::optional<Value> voltages = fields.find("voltages")) {
        for (const Value& bias : voltages->items()) add(capacitance_at(bias, table));
    } else {
        for (const VaractorPoint& point : table) add(point.capacitance);
    }
    return states;
}

}  // namespace

LoadStates read_load_states(const Value& given, int loads, ReadContext& context) {
    constexpr std::size_t max_states = 4096;
    std::vector<std::vector<Impedance>> states;  // by state, and by load unless they are all alike
    if (given.is_mapping()) {
        states = read_varactor(given, context);
    } else if (given.is_list()) {
        for (const Value& state : given.items()) {
            states.emplace_back();
            for (const Value& entry :
                 state.is_list() ? state.items(loads, "one entry for each load") : std::vector{state})
                states.back().push_back(read_load(entry, context));
        }
    } else {
        throw given.error("list the loads' states, or give a varactor's table as in {varactor: FILE}");
    }
    if (states.empty() || states.size() > max_states) throw given.error("give 1 to 4096 states");
    return {static_cast<int>(states.size()), [states](int state, int load, double frequency) {
                return states[state][load % states[state].size()](frequency);
            }};
}

}  // namespace risray
