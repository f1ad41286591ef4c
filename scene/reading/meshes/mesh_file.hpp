#pragma once

#include <filesystem>

#include "scene/description/fingerprint.hpp"
#include "scene/description/scene.hpp"

namespace risray {

/// The triangles of a mesh file that share one of the file's own materials.
struct MeshPart {
    std::string material;  ///< empty if the file names none
    std::vector<Triangle> triangles;
};

/// `named_at` is the place that asks for the file. `files` takes in its bytes, and those of the files that it names.
std::vector<MeshPart> read_mesh_file(const std::filesystem::path& path, const Location& named_at, Messages& warnings,
                                     Fingerprint& files);

}  // namespace risray
