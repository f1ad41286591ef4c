// Coupled elements answer each wave as a whole, so waves can share terms only if they reach the receivers along the
// same exact legs. Each such set of waves is a layer, with one term for each load.
#pragma once

#include "scene/channels/ports.hpp"
#include "scene/channels/terms.hpp"
#include "scene/fields/field_solver.hpp"

namespace risray {

/// Of the printed tile `tile`, whose first load is element `first`. With `one_term` there is one layer, in which every
/// wave takes the legs of the strongest.
Terms coupled_terms(const FieldSolver& fields, Index tile, std::size_t first, const PortList& receivers, bool one_term);

/// One for each load, without their `first`.
std::vector<ElementGrid> grids_of_loads(const Tile& tile);

}  // namespace risray
