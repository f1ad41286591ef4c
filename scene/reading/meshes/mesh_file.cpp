#include "scene/reading/meshes/mesh_file.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "scene/description/limits.hpp"
#include "scene/reading/meshes/assimp_parts.hpp"
#include "scene/reading/meshes/gltf.hpp"
#include "scene/reading/meshes/ply.hpp"
#include "scene/reading/meshes/text_mesh.hpp"
#include "scene/reading/text/formats.hpp"
#include "scene/reading/text/strings.hpp"
#include "scene/reading/text/text_file.hpp"

namespace risray {
namespace {

// A binary STL file is a header, a count, and 50 bytes for each triangle. Some programs pad it. Nothing for a text
// file.
std::optional<std::size_t> binary_stl_size(const std::string& bytes, const Location& file) {
    constexpr std::size_t header = 84;
    constexpr std::size_t record = 50;
    if (bytes.size() < header) return std::nullopt;
    std::size_t count = 0;
    for (int i = 3; i >= 0; --i) count = count << 8U | static_cast<unsigned char>(bytes[80 + i]);
    const std::size_t size = header + record * count;
    const bool is_padded = bytes.size() > size &&
                           (bytes.size() < size + record || bytes.find_first_not_of('\0', size) == std::string::npos);
    if (bytes.size() == size || (is_padded && count > 0)) {
        if (count > limits::triangles) throw InputError(file, limits::too_many_triangles());
        return size;
    }
    std::string letters = lower(bytes.substr(0, 4000));
    if (std::erase(letters, '\0') == 0 || letters.find("facet") != std::string::npos) return std::nullopt;
    throw InputError(
        file, fmt::format("this binary STL file says that it has {} triangles, but has room for {}; export it again",
                          count, (bytes.size() - header) / record));
}

void check_ifc(std::string_view text, const Location& file) {
    const std::size_t schema = text.find("FILE_SCHEMA");
    if (schema == std::string_view::npos)
        throw InputError(file.at(1), "this is not an IFC file in STEP form: it has no FILE_SCHEMA");
    const std::vector<std::string_view> parts = words(text.substr(schema, 80), "(' \n");
    if (parts.size() < 2 || !parts[1].starts_with("IFC2X")) {
        throw InputError(locate(file, text, schema),
                         fmt::format("this is {}, and risray reads IFC2X3; export it as that, or convert it to COLLADA "
                                     "with IfcOpenShell's IfcConvert",
                                     parts.size() < 2 ? "another schema" : printable(parts[1])));
    }
    if (text.rfind("END-ISO-10303-21") == std::string_view::npos)
        throw InputError(locate(file, text, text.size()), "the file is cut short");
}

void warn_if_coarse(const std::vector<MeshPart>& parts, const Location& file, Messages& warnings) {
    const double distance = length(parts[0].triangles[0][0]);
    if (distance < 1e5) return;
    warnings.add(
        file,
        fmt::format("this format is read in single precision, which is only good to {:.2g} m so far from the origin; "
                    "export it about a local origin and give 'position'",
                    distance * 6e-8));
}

}  // namespace

std::vector<MeshPart> read_mesh_file(const std::filesystem::path& path, const Location& named_at, Messages& warnings,
                                     Fingerprint& files) {
    const Location file = Location::in(path.string());
    const std::string format = mesh_format(path);
    std::string bytes = read_bytes(path, limits::data_file_bytes, named_at);
    files.add(bytes);
    if (bytes.empty()) throw InputError(file, "the file is empty");
    const std::optional<std::size_t> stl_size =
        format == "stl" && !bytes.starts_with("version https") ? binary_stl_size(bytes, file) : std::nullopt;
    if (!stl_size) refuse_foreign_format(bytes, file);
    if (format == "ply") return {{"", parse_ply(std::move(bytes), file)}};
    if (format == "obj" || (format == "stl" && !stl_size)) {
        const TextMesh mesh = recentre_text_mesh(decode_text(std::move(bytes), file, warnings), format == "obj", file);
        warnings.add(mesh.left_out);
        return read_with_assimp({format, path, mesh.text, mesh.origin}, warnings, files);
    }
    if (stl_size) {
        bytes.resize(*stl_size);
    } else if (format == "gltf" || format == "glb") {
        check_gltf_extensions(bytes, file);
        bytes.clear();
    } else if (format == "ifc") {
        check_ifc(bytes = decode_text(std::move(bytes), file, warnings), file);
    } else if (format == "dae") {
        bytes = decode_text(std::move(bytes), file, warnings);
    } else {
        const char* advice = format == "dxf"   ? "; a floor plan goes under 'plan'"
                             : format == "xml" ? "; a Sionna scene goes under 'import'"
                                               : "";
        throw InputError(named_at, fmt::format("'{}' is not a .ply, .obj, .stl, .gltf, .glb, .dae or .ifc file{}",
                                               printable(path.filename().string()), advice));
    }
    std::vector<MeshPart> parts = read_with_assimp({format, path, bytes}, warnings, files);
    warn_if_coarse(parts, file, warnings);
    return parts;
}

std::string mesh_format(const std::filesystem::path& path) { return lower(path.extension().string()).erase(0, 1); }

}  // namespace risray
