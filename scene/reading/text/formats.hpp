// Files that users have and risray does not read.
#pragma once

#include <string_view>

#include "scene/description/diagnostics.hpp"

namespace risray {

/// Throws InputError, with the format's name and the way to convert it, if the content shows such a format.
void refuse_foreign_format(std::string_view bytes, const Location& file);

}  // namespace risray
