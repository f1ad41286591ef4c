#include "scene/reading/meshes/mesh_file.hpp"

#include "scene/description/limits.hpp"
#include "scene/reading/meshes/ply.hpp"
#include "scene/reading/text/text_file.hpp"

namespace risray {

std::vector<MeshPart> read_mesh_file(const std::filesystem::path& path, const Location& named_at) {
    return {{"", parse_ply(read_bytes(path, limits::data_file_bytes, named_at), Location::in(path.string()))}};
}

}  // namespace risray
