#pragma once

#include <string_view>

#include "scene/description/diagnostics.hpp"

namespace risray {

/// Throws InputError unless an Esri ASCII grid holds only numbers, and as many as it says. GDAL reads any word as 0.
void check_ascii_grid(std::string_view text, const Location& file);

}  // namespace risray
