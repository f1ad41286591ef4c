// The one door to Assimp.
#pragma once

#include "scene/reading/meshes/mesh_file.hpp"

namespace risray {

struct AssimpInput {
    std::string format;  ///< its usual extension, without the dot
    std::filesystem::path path;
    std::string_view bytes;  ///< if empty, Assimp opens the path, and the files that it names
    Vec3 origin;             ///< to add to the vertices
};

/// Throws InputError.
std::vector<MeshPart> read_with_assimp(const AssimpInput& input, Messages& warnings, Fingerprint& files);

}  // namespace risray
