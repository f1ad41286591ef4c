// The files that describe a surface of elements. Each function throws InputError.
#pragma once

#include <string_view>

#include "scene/description/diagnostics.hpp"
#include "scene/description/element_states.hpp"

namespace risray {

/// Columns state, magnitude and phase, and optionally frequency and angle.
std::vector<StateSamples> parse_state_csv(std::string_view text, const Location& file);

struct TouchstoneState {
    StateSamples te, tm;    ///< a file of one port has only the first
    double reference = 50;  ///< ohm; 0 for values that were not renormalized
    double coupling = 0;    ///< the largest share of the power that goes from one port to the other
};

/// Version 1 or 2.
TouchstoneState parse_touchstone(std::string_view text, const Location& file);

/// From reflections against `reference` (ohm).
StateSamples against_free_space(StateSamples samples, double reference);

/// Rows of state numbers, top row first.
ElementLayout parse_layout_csv(std::string_view text, const Location& file, int state_count);

}  // namespace risray
