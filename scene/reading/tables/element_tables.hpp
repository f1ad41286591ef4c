// The files that describe a surface of elements. Each function throws InputError.
#pragma once

#include <string_view>

#include "scene/description/diagnostics.hpp"
#include "scene/description/element_states.hpp"

namespace risray {

/// Columns state, magnitude and phase, and optionally frequency and angle.
std::vector<StateSamples> parse_state_csv(std::string_view text, const Location& file);

/// A one-port Touchstone file, version 1 or 2.
StateSamples parse_touchstone(std::string_view text, const Location& file);

/// Rows of state numbers, top row first.
ElementLayout parse_layout_csv(std::string_view text, const Location& file, int state_count);

}  // namespace risray
