#pragma once

#include "plugin/floquet/floquet_model.hpp"
#include "plugin/tiles.hpp"

namespace risray {

/// Cells need ever more orders as their period grows, while their response stops changing. So a lens, or a tile that
/// tracks, solves them for no smaller step than this.
inline constexpr double least_step_of_cells = 0.1;

/// The periodic surface that stands for a lens where it has this steering.
using LocalModel = std::function<std::shared_ptr<const FloquetModel>(const Steering& local)>;

/// A lens of cells. Each place's pattern is shifted to take out the phase that its cells give this polarization.
/// `summary` has the facts about its centre.
std::shared_ptr<const Surface> lens_of_cells(const Aperture& aperture, LocalModel model, const Steering& steering,
                                             Polarization polarization, SurfaceSummary summary);

/// The steering of a lens at one point.
Steering local_steering(const Steering& lens, Vec2 point, double min_step);

/// exp(j phase) of the wanted order, for the wave that `steering` is meant for.
Complex phase_of_the_beam(const FloquetModel& model, const Steering& steering, Polarization polarization);

}  // namespace risray
