#include "plugin/c/described_tile.hpp"

#include <stdexcept>

#include "plugin/c/parameters.hpp"
#include "plugin/tiles.hpp"

namespace risray {
namespace {

using Maker = std::shared_ptr<const Surface> (*)(const Aperture&, Parameters&);

Steering undelayed_steering(Parameters& given) {
    if (given.has("incidence") || given.has("reflection")) {
        return Steering::between_angles(radians(given.number("incidence")), radians(given.number("reflection")));
    }
    const auto point = [&](const char* name) {
        const std::span<const double> values = given.list(name, 3);
        return Vec3{values[0], values[1], values[2]};
    };
    const Vec3 from = point("from");
    const Vec3 to = point("to");
    return given.has("focus") && given.integer("focus", 0, 1) == 1 ? Steering::focusing(from, to)
                                                                   : Steering::towards(from, to);
}

Steering steering_of(Parameters& given) {
    return undelayed_steering(given).delayed(given.has("delay") ? given.number("delay") : 0);
}

std::shared_ptr<const Surface> make_metal(const Aperture& aperture, Parameters& /*given*/) {
    return metal_tile(aperture);
}

template <ProfileDesign design>
std::shared_ptr<const Surface> make_paper(const Aperture& aperture, Parameters& given) {
    const Steering steering = steering_of(given);
    if (given.has("cells")) {
        const int cells = given.integer("cells", 2, 128);
        return stepped_tile(aperture, steering, design(steering).cut(cells, cells));
    }
    return steering.foci() ? lens_tile(aperture, design, steering) : paper_tile(aperture, design(steering));
}

std::shared_ptr<const Surface> make_cells(const Aperture& aperture, Parameters& given) {
    std::vector<Complex> cells;
    for (const double reactance : given.list("reactance")) cells.emplace_back(0, reactance);
    if (given.has("resistance")) {
        for (std::size_t i = 0; const double resistance : given.list("resistance", cells.size()))
            cells[i++] += resistance;
    }
    const bool dispersive = given.has("dispersive") && given.integer("dispersive", 0, 1) == 1;
    const double axis = given.has("axis") ? radians(given.number("axis")) : 0;
    const double period = given.number("period");
    if (period <= 0) throw std::invalid_argument("parameter 'period' must be positive");
    return stepped_tile(aperture, period, cells, dispersive ? Dispersion::lumped : Dispersion::none, axis);
}

std::shared_ptr<const Surface> make_passive(const Aperture& aperture, Parameters& given) {
    DesignGoal goal{steering_of(given)};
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

std::shared_ptr<const Surface> make_elements(const Aperture& aperture, Parameters& given) {
    std::vector<Complex> reflections;
    for (const double phase : given.list("phase_deg")) reflections.push_back(lag(-radians(phase)));
    if (given.has("magnitude_db")) {
        for (std::size_t i = 0; const double level : given.list("magnitude_db", reflections.size()))
            reflections[i++] *= std::pow(10, level / 20);
    }
    const ElementStates states{static_cast<int>(reflections.size()),
                               [reflections](int state, double, double) { return reflections[state]; }};
    const std::span<const double> grid = given.list("grid", 2);
    ElementLayout layout{Parameters::whole("grid", grid[0], 1, 10'000), Parameters::whole("grid", grid[1], 1, 10'000)};
    if (!given.has("layout")) {
        const Steering steering = steering_of(given);
        return element_tile(aperture, states, steered_layout(aperture, states, layout.columns, layout.rows, steering),
                            steering);
    }
    for (const double state : given.list("layout"))
        layout.states.push_back(Parameters::whole("layout", state, 0, states.count - 1));
    return element_tile(aperture, states, layout);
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
