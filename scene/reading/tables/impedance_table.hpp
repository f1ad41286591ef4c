#pragma once

#include <string_view>

#include "plugin/floquet/floquet_model.hpp"
#include "scene/description/diagnostics.hpp"

namespace risray {

/// Z at y = i period / count; ohm. A column `y` may start the samples elsewhere, and close the period with one more.
std::vector<Complex> parse_impedance_csv(std::string_view text, const Location& file, double period);

}  // namespace risray
