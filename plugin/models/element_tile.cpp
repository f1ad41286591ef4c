#include "plugin/array/uncoupled_array.hpp"
#include "plugin/models/array_tile.hpp"
#include "plugin/models/layouts.hpp"

namespace risray {
namespace {

class ElementTile final : public ArrayTile {
public:
    ElementTile(const Aperture& aperture, double design_frequency, ElementStates states, const SurfaceSummary& summary)
        : ArrayTile(uncoupled_array(aperture, design_frequency, states, summary.layout), summary),
          design_frequency_(design_frequency),
          states_(std::move(states)) {}

    std::shared_ptr<const Surface> at_frequency(double frequency) const override {
        const Aperture other{summary().size, frequency};
        return std::make_shared<ElementTile>(other, design_frequency_, states_, retuned(summary(), other));
    }

    bool has_data_for(const Vec3& source) const override {
        return std::acos(unit(source).z) <= states_.max_incidence + radians(1);
    }

private:
    double design_frequency_;
    ElementStates states_;
};

}  // namespace

ElementLayout steered_layout(const Aperture& aperture, const ElementStates& states, int columns, int rows,
                             const Steering& steering, Vector2<int> group) {
    check_grid(columns, rows, states.count);
    std::vector<Complex> reflections(states.count);
    for (int state = 0; state < states.count; ++state) {
        const Complex in = states.reflection(state, aperture.frequency, std::acos(steering.cos_incidence()));
        const Complex out = states.reflection(state, aperture.frequency, std::acos(steering.cos_reflection()));
        reflections[state] =
            in == out ? in : std::sqrt(std::abs(in * out)) * lag(-std::arg(in) - std::arg(out * std::conj(in)) / 2);
    }
    const AntennaGrid grid{rows, columns, {aperture.size.x / rows, aperture.size.y / columns}};
    const ControlGroups groups(columns, rows, group);
    std::vector<Complex> weights(groups.count());
    for (int element = 0; element < grid.count(); ++element) {
        const Vec2 centre{grid.x(element / columns), grid.y(element % columns)};
        weights[groups.of(element)] += lag(-aperture.wavenumber() * steering.added_path(centre).value);
    }
    return {columns, rows, groups.spread(best_aligned_states(weights, reflections, has_a_free_phase(steering)))};
}

std::shared_ptr<const Surface> element_tile(const Aperture& aperture, const ElementStates& states,
                                            const ElementLayout& layout, const std::optional<Steering>& steering) {
    check_layout(layout, states.count);
    if (!layout.y_states.empty())
        throw std::invalid_argument("only a printed cell takes a layout for each polarization");
    SurfaceSummary summary = basic_summary(aperture, steering);
    summary.states = states.count;
    summary.layout = std::make_shared<const ElementLayout>(layout);
    return std::make_shared<ElementTile>(aperture, aperture.frequency, states, summary);
}

}  // namespace risray
