#include "scene/reading/meshes/gltf.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "scene/reading/text/strings.hpp"

namespace risray {
namespace {

// A .glb file has a header of 12 bytes, then its JSON chunk's length, type and text.
std::string_view json_of(std::string_view bytes) {
    if (!bytes.starts_with("glTF") || bytes.size() < 20) return bytes;
    std::size_t size = 0;
    for (int i = 3; i >= 0; --i) size = size << 8U | static_cast<unsigned char>(bytes[12 + i]);
    return bytes.substr(20, size);
}

bool is_only_for_looks(std::string_view name) {
    return std::ranges::any_of(
        std::to_array<std::string_view>({"_materials_", "_texture_", "_lights_", "_technique", "_xmp", "_animation_"}),
        [&](std::string_view part) { return name.find(part) != std::string_view::npos; });
}

}  // namespace

void check_gltf_extensions(std::string_view bytes, const Location& file) {
    const nlohmann::json document = nlohmann::json::parse(json_of(bytes), nullptr, false);
    if (!document.is_object()) return;  // Assimp says what is wrong
    for (const std::string_view list : {"extensionsRequired", "extensionsUsed"}) {
        const auto found = document.find(list);
        if (found == document.end() || !found->is_array()) continue;
        for (const nlohmann::json& entry : *found) {
            const std::string name = entry.is_string() ? entry.get<std::string>() : "";
            const bool places_faces = name == "EXT_mesh_gpu_instancing" || name == "CESIUM_RTC";
            // Assimp decodes Draco, or refuses it by name.
            if (places_faces ||
                (list == "extensionsRequired" && !is_only_for_looks(name) && name != "KHR_draco_mesh_compression")) {
                throw InputError(file, fmt::format("the model needs the glTF extension {}, which risray does not read; "
                                                   "import it into Blender, and "
                                                   "export it without compression or instances",
                                                   printable(name)));
            }
        }
    }
}

}  // namespace risray
