#pragma once

#include "scene/description/scene.hpp"

namespace risray {

/// The faces of an ASCII or binary PLY file, in double precision. Throws InputError.
std::vector<Triangle> parse_ply(std::string bytes, const Location& file);

}  // namespace risray
