// Chooses the states of printed cells with their coupling counted.
#pragma once

#include "plugin/array/coupled_array.hpp"
#include "plugin/models/layouts.hpp"

namespace risray {

/// By cell and load, from those by state and load.
Eigen::MatrixXcd reflections_in(const ElementLayout& layout, const PrintedCell& cell, const Eigen::MatrixXcd& by_state);

struct ChosenLayout {
    ElementLayout layout;
    double gain_db;  ///< of the beam, over the layout that follows the phase with each state's own reflection
};

/// `reflections` are by state and load. The loads along x are set for a wave in that polarization, and so are those
/// along y.
ChosenLayout search_states(const CoupledArray& array, const PrintedCell& cell, const Eigen::MatrixXcd& reflections,
                           const Steering& steering, const ControlGroups& groups, const CellHost& host, bool in_haste);

}  // namespace risray
