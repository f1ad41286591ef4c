#include "plugin/c/described_tile.hpp"

#include <algorithm>
#include <stdexcept>

#include "plugin/c/parameters.hpp"
#include "plugin/cell.hpp"

namespace risray {
namespace {

using Maker = std::shared_ptr<const Surface> (*)(const Aperture&, Parameters&);

Steering undelayed_steering(Parameters& given, Faces faces) {
    if (faces == Faces::both && given.has("refraction"))
        return Steering::refracting(radians(given.number("incidence")), radians(given.number("refraction")));
    if (given.has("incidence") || given.has("reflection")) {
        return Steering::between_angles(radians(given.number("incidence")), radians(given.number("reflection")));
    }
    const auto point = [&](const char* name) {
        const std::span<const double> values = given.list(name, 3);
        return Vec3{values[0], values[1], values[2]};
    };
    const Vec3 from = point("from");
    const Vec3 to = point("to");
    return given.is_set("focus") ? Steering::focusing(from, to, faces)
                                 : Steering::towards(from, to, Steering::slightest_step, faces);
}

Steering steering_of(Parameters& given, Faces faces = Faces::front) {
    return undelayed_steering(given, faces).delayed(given.has("delay") ? given.number("delay") : 0);
}

std::shared_ptr<const Surface> make_metal(const Aperture& aperture, Parameters& /*given*/) {
    return metal_tile(aperture);
}

template <ProfileDesign design>
std::shared_ptr<const Surface> make_paper(const Aperture& aperture, Parameters& given) {
    const Steering steering = steering_of(given);
    if (given.has("cells")) {
        const int cells = given.integer("cells", 2, 128);
        return cut_tile(aperture, design, steering, {cells, cells});
    }
    return steering.foci() ? lens_tile(aperture, design, steering) : paper_tile(aperture, design(steering));
}

std::vector<Complex> impedances_of(Parameters& given, std::size_t count = 0) {
    std::vector<Complex> values;
    for (const double reactance : given.list("reactance", count)) values.emplace_back(0, reactance);
    if (given.has("resistance")) {
        for (std::size_t i = 0; const double resistance : given.list("resistance", values.size()))
            values[i++] += resistance;
    }
    return values;
}

double period_of(Parameters& given) {
    const double period = given.number("period");
    if (period <= 0) throw std::invalid_argument("parameter 'period' must be positive");
    return period;
}

Dispersion dispersion_of(Parameters& given) {
    return given.is_set("dispersive") ? Dispersion::lumped : Dispersion::none;
}

double axis_of(Parameters& given) { return given.has("axis") ? radians(given.number("axis")) : 0; }

// Its sheets have as many cells as `layers` says, all zero.
Stack stack_of(Parameters& given) {
    const std::span<const double> layers = given.list("layers");
    const auto count = static_cast<std::size_t>(std::ranges::count(layers, 0));
    std::span<const double> permittivities;
    std::vector<double> loss_tangents;
    std::span<const double> thicknesses;
    if (count > 0) {
        permittivities = given.list("permittivity", count);
        loss_tangents = given.list_or_zeros("loss_tangent", count);
        thicknesses = given.list("thickness", count);
    }
    Stack stack{.grounded = given.is_set("ground")};
    for (std::size_t i = 0; const double layer : layers) {
        if (const int cells = Parameters::whole("layers", layer, 0, 128); cells > 0) {
            stack.layers.emplace_back(PatternedSheet{std::vector<Complex>(cells)});
            continue;
        }
        stack.layers.emplace_back(Dielectric{permittivities[i], loss_tangents[i], thicknesses[i]});
        ++i;
    }
    return stack;
}

std::shared_ptr<const Surface> make_cells(const Aperture& aperture, Parameters& given) {
    const std::vector<Complex> cells = impedances_of(given);
    return stepped_tile(aperture, period_of(given), cells, dispersion_of(given), axis_of(given));
}

std::shared_ptr<const Surface> make_impedance(const Aperture& aperture, Parameters& given) {
    const std::vector<Complex> samples = impedances_of(given);
    return impedance_tile(aperture, period_of(given), samples, dispersion_of(given), axis_of(given));
}

std::shared_ptr<const Surface> make_layers(const Aperture& aperture, Parameters& given) {
    Stack stack = stack_of(given);
    std::vector<Complex*> cells;
    for (auto& layer : stack.layers) {
        if (auto* sheet = std::get_if<PatternedSheet>(&layer)) {
            for (Complex& cell : sheet->impedances) cells.push_back(&cell);
        }
    }
    if (!cells.empty()) {
        for (std::size_t i = 0; const Complex value : impedances_of(given, cells.size())) *cells[i++] = value;
    }
    const std::optional<double> period = given.has("period") ? std::optional(period_of(given)) : std::nullopt;
    return stack_tile(aperture, period, stack, dispersion_of(given), axis_of(given));
}

std::shared_ptr<const Surface> make_passive(const Aperture& aperture, Parameters& given) {
    std::optional<Board> board;
    if (given.has("layers")) board = {stack_of(given), aperture.frequency};
    DesignGoal goal{.steering = steering_of(given, board && !board->stack.grounded ? Faces::both : Faces::front),
                    .board = board};
    if (given.has("cells")) goal.cells = given.integer("cells", 2, 64);
    if (given.has("resistance")) goal.resistance = given.number("resistance");
    if (given.has("bounds")) {
        const std::span<const double> bounds = given.list("bounds", 2);
        goal.min_reactance = bounds[0];
        goal.max_reactance = bounds[1];
    }
    given.finish();
    return synthesized_tile(aperture, goal);
}

std::vector<int> states_of(Parameters& given, const char* name, int count) {
    std::vector<int> states;
    for (const double state : given.list(name)) states.push_back(Parameters::whole(name, state, 0, count - 1));
    return states;
}

Vector2<int> columns_and_rows(Parameters& given, const char* name) {
    const std::span<const double> counts = given.list(name, 2);
    return {Parameters::whole(name, counts[0], 1, 10'000), Parameters::whole(name, counts[1], 1, 10'000)};
}

Vector2<int> group_of(Parameters& given) {
    return given.has("control") ? columns_and_rows(given, "control") : Vector2<int>{1, 1};
}

std::vector<CellRectangle> rectangles_of(Parameters& given, const std::string& name) {
    const std::span<const double> edges = given.list(name);
    if (edges.size() % 4 != 0)
        throw std::invalid_argument("parameter '" + name + "' takes four numbers for each rectangle");
    std::vector<CellRectangle> rectangles;
    for (std::size_t i = 0; i < edges.size(); i += 4)
        rectangles.push_back({{edges[i], edges[i + 2]}, {edges[i + 1], edges[i + 3]}});
    return rectangles;
}

PrintedCell printed_cell_of(Parameters& given) {
    const std::span<const double> pitch = given.list("pitch", 2);
    PrintedCell cell{{pitch[1], pitch[0]}, {}, rectangles_of(given, "copper")};
    const std::span<const double> thicknesses = given.list("thickness");
    const std::span<const double> permittivities = given.list("permittivity", thicknesses.size());
    const std::vector<double> loss_tangents = given.list_or_zeros("loss_tangent", thicknesses.size());
    for (std::size_t i = 0; i < thicknesses.size(); ++i)
        cell.board.push_back({permittivities[i], loss_tangents[i], thicknesses[i]});
    const std::vector<CellRectangle> loads = rectangles_of(given, "loads");
    for (const double along : given.list_or_zeros("along_y", loads.size()))
        cell.loads.push_back({loads[cell.loads.size()], Parameters::whole("along_y", along, 0, 1) == 1});
    return cell;
}

std::shared_ptr<const Surface> make_printed(const Aperture& aperture, Parameters& given) {
    const PrintedCell cell = printed_cell_of(given);
    const std::span<const double> resistances = given.list("resistance");
    const std::vector<double> inductances = given.list_or_zeros("inductance", resistances.size());
    const std::vector<double> capacitances = given.list_or_zeros("capacitance", resistances.size());
    std::vector<SeriesLoad> loads;
    for (std::size_t i = 0; i < resistances.size(); ++i)
        loads.push_back({resistances[i], inductances[i], capacitances[i]});
    const LoadStates states{static_cast<int>(loads.size()),
                            [loads](int state, int, double frequency) { return loads[state].impedance(frequency); }};
    if (!given.has("layout")) {
        const Steering steering = steering_of(given);
        const Vector2<int> group = group_of(given);
        given.finish();
        return printed_tile(aperture, cell, states, steering, group);
    }
    const auto [columns, rows] = columns_and_rows(given, "grid");
    ElementLayout layout{columns, rows, states_of(given, "layout", states.count)};
    if (given.has("y_layout")) layout.y_states = states_of(given, "y_layout", states.count);
    given.finish();
    return printed_tile(aperture, cell, states, layout);
}

std::shared_ptr<const Surface> make_elements(const Aperture& aperture, Parameters& given) {
    if (given.has("pitch")) return make_printed(aperture, given);
    const std::span<const double> phases = given.list("phase_deg");
    std::vector<Complex> reflections;
    for (const double level : given.list_or_zeros("magnitude_db", phases.size()))
        reflections.push_back(lag(-radians(phases[reflections.size()])) * std::pow(10, level / 20));
    const ElementStates states{static_cast<int>(reflections.size()),
                               [reflections](int state, double, double) { return reflections[state]; }};
    const auto [columns, rows] = columns_and_rows(given, "grid");
    if (given.has("layout"))
        return element_tile(aperture, states, {columns, rows, states_of(given, "layout", states.count)});
    const Steering steering = steering_of(given);
    return element_tile(aperture, states, steered_layout(aperture, states, columns, rows, steering, group_of(given)),
                        steering);
}

Maker maker_of(const std::string& kind) {
    constexpr auto makers = std::to_array<std::pair<const char*, Maker>>({
        {"metal", make_metal},
        {"cotangent", make_paper<cotangent_profile>},
        {"geometric", make_paper<geometric_profile>},
        {"optimal", make_paper<optimal_profile>},
        {"cells", make_cells},
        {"passive", make_passive},
        {"elements", make_elements},
        {"impedance", make_impedance},
        {"layers", make_layers},
    });
    std::string names;
    for (const auto& [name, maker] : makers) {
        if (kind == name) return maker;
        names += (names.empty() ? "" : ", ") + std::string(name);
    }
    throw std::invalid_argument("unknown kind '" + kind + "'; choose from " + names);
}

}  // namespace

std::shared_ptr<const Surface> described_tile(const risray_description& description) {
    if (description.kind == nullptr || (description.parameters == nullptr && description.parameter_count > 0)) {
        throw std::invalid_argument("the description's kind or parameters are null");
    }
    const Aperture lit = Aperture{{description.size[0], description.size[1]}, description.frequency}.checked();
    const Aperture designed{lit.size, description.design_frequency == 0 ? lit.frequency : description.design_frequency};
    Parameters given({description.parameters, description.parameter_count});
    const std::shared_ptr<const Surface> surface = maker_of(description.kind)(designed.checked(), given);
    given.finish();
    return designed.frequency == lit.frequency ? surface : surface->at_frequency(lit.frequency);
}

}  // namespace risray
