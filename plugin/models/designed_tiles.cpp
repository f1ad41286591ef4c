#include "plugin/models/designed_tiles.hpp"

#include "plugin/models/common.hpp"
#include "plugin/models/lens_tile.hpp"
#include "plugin/models/periodic_tile.hpp"
#include "plugin/synthesis/design_book.hpp"

namespace risray {
namespace {

// Of a lens, that of its centre.
Steering periodic_steering(const Steering& steering) {
    return steering.foci() ? local_steering(steering, {}, least_step_of_cells) : steering;
}

// A lens has the cells of its centre everywhere, stretched to the local period.
std::shared_ptr<const Surface> tile_of(const Aperture& aperture, const DesignGoal& goal,
                                       const std::vector<Complex>& cells, std::shared_ptr<const Design> design) {
    const Steering central = periodic_steering(goal.steering);
    const LocalModel model_for = [goal, cells, order = central.wanted_order()](const Steering& local) {
        std::vector<Complex> own = cells;
        if (local.wanted_order() != order) mirror_each_sheet(own, goal.cells);
        if (!goal.board) return stepped_model(own, local.order_step(), goal.dispersion);
        return stack_model(goal.board->stack.with_cells(own), speed_of_light / goal.board->frequency,
                           local.order_step(), goal.dispersion);
    };
    const std::shared_ptr<const FloquetModel> model = model_for(central);
    SurfaceSummary summary = basic_summary(aperture, goal.steering, model->transmits());
    summary.synthesis = std::move(design);
    if (goal.board) summary.stack = std::make_shared<const Stack>(goal.board->stack.with_cells(cells));
    if (!goal.board) summary = with_impedance(summary, model);
    if (goal.steering.foci()) return lens_of_cells(aperture, model_for, goal.steering, goal.polarizations[0], summary);
    const double shift = goal.is_phased ? std::arg(phase_of_the_beam(*model, central, goal.polarizations[0])) : 0;
    return periodic_tile(aperture, steered_grating(model, central.delayed(shift / aperture.wavenumber())), summary);
}

}  // namespace

std::shared_ptr<const Surface> synthesized_tile(const Aperture& aperture, const DesignGoal& goal) {
    DesignGoal central = goal;
    central.steering = periodic_steering(goal.steering);
    const auto design = std::make_shared<const Design>(synthesize(central));
    return tile_of(aperture, goal, design->impedances, design);
}

CellSource quick_cells(const DesignGoal& goal) {
    return [book = std::make_shared<const DesignBook>(goal)](const Steering& steering) {
        return book->cells_for(steering);
    };
}

std::shared_ptr<const Surface> quickly_designed_tile(const Aperture& aperture, const DesignGoal& goal,
                                                     const CellSource& cells) {
    return tile_of(aperture, goal, cells(periodic_steering(goal.steering)), nullptr);
}

std::shared_ptr<const Surface> cut_tile(const Aperture& aperture, ProfileDesign design, const Steering& steering,
                                        const Cut& cut) {
    if (!steering.foci())
        return stepped_tile(aperture, steering, design(steering).cut(cut.cells, cut.states), cut.dispersion);
    const LocalModel model_for = [design, cut](const Steering& local) {
        return stepped_model(design(local).cut(cut.cells, cut.states), local.order_step(), cut.dispersion);
    };
    return lens_of_cells(aperture, model_for, steering, Polarization::te,
                         with_impedance(basic_summary(aperture, steering), model_for(periodic_steering(steering))));
}

std::shared_ptr<const Surface> ideal_window(const Aperture& aperture, const Steering& steering) {
    const Steering central = periodic_steering(steering);
    return periodic_tile(aperture,
                         steered_grating(ideal_refractor(central.order_step(), central.wanted_order()), central),
                         basic_summary(aperture, steering, true));
}

}  // namespace risray
