// Hardware that several suites share, for 28 GHz.
#pragma once

#include "plugin/cell.hpp"

namespace risray::testing {

/// Two patches and a diode, 0.27 wavelengths apart.
inline PrintedCell dense_cell(double loss_tangent = 0.0027) {
    return {{2.85e-3, 2.85e-3},
            {{3.55, loss_tangent, 0.813e-3}},
            {{{-1.3e-3, -1.2e-3}, {-0.15e-3, 1.2e-3}}, {{0.15e-3, -1.2e-3}, {1.3e-3, 1.2e-3}}},
            {{{{-0.15e-3, -0.1e-3}, {0.15e-3, 0.1e-3}}}}};
}

inline LoadStates series_states(const std::vector<SeriesLoad>& loads) {
    return {static_cast<int>(loads.size()),
            [loads](int state, int, double frequency) { return loads[state].impedance(frequency); }};
}

inline LoadStates dense_cell_states(double resistance = 1) {
    return series_states({{resistance, 0, 42e-15}, {resistance, 0.34e-9, 0}});
}

/// Two lossless states that are opposite at normal incidence, and turn towards each other with the angle.
inline ElementStates turning_states() {
    return {2, [](int state, double, double angle) { return lag((1 - 2 * state) * (pi / 2 + 0.7 * angle * angle)); }};
}

/// Each row repeats `period`.
inline ElementLayout striped(int columns, int rows, const std::vector<int>& period) {
    ElementLayout layout{columns, rows};
    for (int i = 0; i < columns * rows; ++i) layout.states.push_back(period[i % columns % period.size()]);
    return layout;
}

}  // namespace risray::testing
