// The files that describe a surface of elements. Each function throws InputError.
#pragma once

#include <map>
#include <string_view>

#include "plugin/tiles.hpp"
#include "scene/description/diagnostics.hpp"

namespace risray {

/// One state's reflection, by frequency (Hz) and then angle of incidence (rad). A lone key of -1 stands for all.
using StateSamples = std::map<double, std::map<double, Complex>>;
inline constexpr double any_value = -1;

/// Columns state, magnitude and phase, and optionally frequency and angle.
std::vector<StateSamples> parse_state_csv(std::string_view text, const Location& file);

/// A one-port Touchstone file, version 1 or 2.
StateSamples parse_touchstone(std::string_view text, const Location& file);

/// Interpolates magnitude and phase between the samples.
ElementStates interpolated_states(std::vector<StateSamples> states);

/// Rows of state numbers, top row first.
ElementLayout parse_layout_csv(std::string_view text, const Location& file, int state_count);

}  // namespace risray
