#pragma once

#include <map>

#include "plugin/tiles.hpp"

namespace risray {

/// One state's reflection, by frequency (Hz) and then angle of incidence (rad). A lone key of -1 stands for all.
using StateSamples = std::map<double, std::map<double, Complex>>;
inline constexpr double any_value = -1;

/// Interpolates magnitude and phase between the samples.
ElementStates interpolated_states(std::vector<StateSamples> states);

}  // namespace risray
