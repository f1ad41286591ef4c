#pragma once

#include <filesystem>

#include "scene/description/fingerprint.hpp"
#include "scene/description/scene.hpp"

namespace risray {

/// The triangles of a mesh file that share one of the file's own materials, and in an IFC file one element.
struct MeshPart {
    std::string material;  ///< empty if the file names none
    std::vector<Triangle> triangles;
    std::string ifc_class;
};

/// The extension in lower case, without its dot. glTF, COLLADA and IFC come in metres, and with y up.
std::string mesh_format(const std::filesystem::path& path);

/// `named_at` is the place that asks for the file. `files` takes in its bytes, and those of the files that it names.
std::vector<MeshPart> read_mesh_file(const std::filesystem::path& path, const Location& named_at, Messages& warnings,
                                     Fingerprint& files);

}  // namespace risray
