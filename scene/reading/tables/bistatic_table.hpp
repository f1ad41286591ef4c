#pragma once

#include <string_view>

#include "plugin/tiles.hpp"
#include "scene/description/diagnostics.hpp"

namespace risray {

/// A tile's far field, as docs/profiles.md describes the columns. Throws InputError.
std::vector<BistaticPattern> parse_bistatic_csv(std::string_view text, const Location& file);

}  // namespace risray
