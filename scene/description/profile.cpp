#include "scene/description/profile.hpp"

namespace risray {
namespace {

using SharedSurface = std::shared_ptr<const Surface>;

SharedSurface build(const MetalProfile& /*profile*/, const Aperture& aperture, const Recipe& /*recipe*/) {
    return metal_tile(aperture);
}

SharedSurface build(const PaperProfile& profile, const Aperture& aperture, const Recipe& recipe) {
    const Steering& steering = *recipe.steering;
    if (recipe.cells > 0) {
        const int states = profile.states > 0 ? profile.states : recipe.cells;
        return cut_tile(aperture, profile.design, steering, {recipe.cells, states, profile.dispersion});
    }
    if (profile.dispersion != Dispersion::none)
        throw std::invalid_argument("only cells can be dispersive; give 'cells' too");
    return steering.foci() ? lens_tile(aperture, profile.design, steering)
                           : paper_tile(aperture, profile.design(steering));
}

SharedSurface build(const CellsProfile& profile, const Aperture& aperture, const Recipe& /*recipe*/) {
    return stepped_tile(aperture, profile.period, profile.impedances, profile.dispersion, profile.axis);
}

SharedSurface build(const ImpedanceProfile& profile, const Aperture& aperture, const Recipe& /*recipe*/) {
    return impedance_tile(aperture, profile.period, profile.samples, profile.dispersion, profile.axis);
}

SharedSurface build(const LayersProfile& profile, const Aperture& aperture, const Recipe& /*recipe*/) {
    return stack_tile(aperture, profile.period, profile.stack, profile.dispersion, profile.axis);
}

SharedSurface build(const IdealWindow& /*profile*/, const Aperture& aperture, const Recipe& recipe) {
    return ideal_window(aperture, *recipe.steering);
}

SharedSurface build(const PassiveProfile& profile, const Aperture& aperture, const Recipe& recipe) {
    DesignGoal goal = profile.goal;
    goal.steering = *recipe.steering;
    goal.cells = recipe.cells;
    return recipe.is_hasty ? quickly_designed_tile(aperture, goal, profile.in_haste) : synthesized_tile(aperture, goal);
}

SharedSurface build(const ElementsProfile& profile, const Aperture& aperture, const Recipe& recipe) {
    if (profile.board) {
        return profile.layout ? profile.board->tile(aperture, *profile.layout)
                              : profile.board->steered_tile(aperture, *recipe.steering, profile.group, recipe.is_hasty);
    }
    if (profile.layout) return element_tile(aperture, profile.states, *profile.layout);
    const auto half_waves = [&](double side) {
        return std::max(1, static_cast<int>(std::lround(2 * side / aperture.wavelength())));
    };
    const auto [columns, rows] =
        profile.grid.value_or(Vector2<int>{half_waves(aperture.checked().size.y), half_waves(aperture.size.x)});
    return element_tile(aperture, profile.states,
                        steered_layout(aperture, profile.states, columns, rows, *recipe.steering, profile.group),
                        recipe.steering);
}

SharedSurface build(const TableProfile& profile, const Aperture& aperture, const Recipe& /*recipe*/) {
    return table_tile(aperture, profile.patterns);
}

SharedSurface build(const ExternalModel& model, const Aperture& aperture, const Recipe& recipe) {
    if (recipe.cells > 0) throw std::invalid_argument("an external model cannot be cut into cells");
    return external_tile(aperture, model, recipe.steering);
}

}  // namespace

bool can_track(const Profile& profile, const Recipe& recipe) {
    if (!recipe.steering || !recipe.from) return false;
    const auto* passive = std::get_if<PassiveProfile>(&profile.kind);
    if (passive == nullptr) return true;
    const DesignGoal& goal = passive->goal;
    return goal.split.empty() && goal.transmitted_split.empty() && goal.frequency_ratios.size() == 1 &&
           goal.incidence_offsets.size() == 1;
}

std::shared_ptr<const Surface> build_surface(const Profile& profile, const Aperture& aperture, const Recipe& recipe) {
    return std::visit([&](const auto& kind) { return build(kind, aperture, recipe); }, profile.kind);
}

}  // namespace risray
