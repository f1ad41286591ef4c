#pragma once

#include "plugin/tile/grating.hpp"
#include "plugin/tiles.hpp"

namespace risray {

/// `summary` need not have the period or the axis.
std::shared_ptr<const Surface> periodic_tile(const Aperture& aperture, Grating grating, SurfaceSummary summary);

/// Laid as `steering` needs.
Grating steered_grating(std::shared_ptr<const FloquetModel> model, const Steering& steering);

/// Adds the model's Z(y), and its cells if it has any.
SurfaceSummary with_impedance(SurfaceSummary summary, const std::shared_ptr<const FloquetModel>& model);

}  // namespace risray
