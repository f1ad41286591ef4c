#pragma once

#include <string_view>

#include "plugin/vectors.hpp"
#include "scene/description/diagnostics.hpp"

namespace risray {

struct TextMesh {
    std::string text;
    Vec3 origin;  ///< to add to its vertices
    Messages left_out;
};

/// Prepares an OBJ or ASCII STL file for Assimp, which reads single precision and gives no line numbers: vertices
/// are checked here and moved to a nearby origin, and whatever is not geometry is left out.
TextMesh recentre_text_mesh(std::string_view text, bool is_obj, const Location& file);

}  // namespace risray
