#pragma once

#include <string_view>

#include "scene/description/diagnostics.hpp"

namespace risray {

/// Throws InputError for an extension of a .gltf or .glb file that Assimp would pass over, though it moves faces.
void check_gltf_extensions(std::string_view bytes, const Location& file);

}  // namespace risray
