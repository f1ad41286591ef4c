#include "scene/reading/meshes/mesh_file.hpp"

#include <assimp/DefaultIOSystem.h>
#include <assimp/scene.h>
#include <fmt/core.h>

#include <algorithm>
#include <assimp/Importer.hpp>
#include <set>

#include "scene/description/limits.hpp"
#include "scene/description/transform.hpp"
#include "scene/reading/meshes/ply.hpp"
#include "scene/reading/meshes/polygons.hpp"
#include "scene/reading/meshes/text_mesh.hpp"
#include "scene/reading/text/strings.hpp"
#include "scene/reading/text/text_file.hpp"

namespace risray {
namespace {

/// Sees every file that Assimp opens, such as the buffers of a glTF file.
class DigestingFiles final : public Assimp::DefaultIOSystem {
public:
    explicit DigestingFiles(Fingerprint& files) : files_(files) {}

    Assimp::IOStream* Open(const char* name, const char* mode) override {
        try {
            if (seen_.insert(name).second) files_.add(read_bytes(name, limits::data_file_bytes, {}));
        } catch (const InputError&) {
            seen_.erase(name);
            return nullptr;  // Assimp then names the file
        }
        return DefaultIOSystem::Open(name, mode);
    }

private:
    Fingerprint& files_;
    std::set<std::string> seen_;
};

class AssimpWalker {
public:
    AssimpWalker(const aiScene& scene, Location file)
        : scene_(scene), file_(std::move(file)), parts_(scene.mNumMaterials) {}

    std::vector<MeshPart> read(const Vec3& origin) {
        if (scene_.mRootNode != nullptr) walk(*scene_.mRootNode, Transform::translation(origin), 0);
        for (unsigned i = 0; i < parts_.size(); ++i) {
            const std::string name = scene_.mMaterials[i]->GetName().C_Str();
            if (name != AI_DEFAULT_MATERIAL_NAME) parts_[i].material = printable(name, 200);
        }
        std::erase_if(parts_, [](const MeshPart& part) { return part.triangles.empty(); });
        if (parts_.empty()) throw InputError(file_, "the mesh has no faces");
        return std::move(parts_);
    }

private:
    void walk(const aiNode& node, const Transform& parent, std::size_t depth) {
        if (depth > limits::nesting)
            throw InputError(file_, fmt::format("nesting is limited to {} levels", limits::nesting));
        const aiMatrix4x4& m = node.mTransformation;
        const Transform placed =
            Transform{{m.a1, m.b1, m.c1}, {m.a2, m.b2, m.c2}, {m.a3, m.b3, m.c3}, {m.a4, m.b4, m.c4}}.then(parent);
        for (const unsigned mesh : std::span(node.mMeshes, node.mNumMeshes)) add(*scene_.mMeshes[mesh], placed);
        for (const aiNode* child : std::span(node.mChildren, node.mNumChildren)) walk(*child, placed, depth + 1);
    }

    void add(const aiMesh& mesh, const Transform& placed) {
        if (mesh.mMaterialIndex >= parts_.size()) throw InputError(file_, "a mesh uses a material that is not there");
        for (const aiFace& face : std::span(mesh.mFaces, mesh.mNumFaces)) {
            triangles_ += face.mNumIndices > 2 ? face.mNumIndices - 2 : 0;
            if (triangles_ > limits::triangles || face.mNumIndices > limits::polygon_corners)
                throw InputError(file_, limits::too_many_triangles());
            std::vector<Vec3> corners;
            for (const unsigned index : std::span(face.mIndices, face.mNumIndices)) {
                if (index >= mesh.mNumVertices) throw InputError(file_, "a face uses a vertex that is not there");
                const aiVector3D& vertex = mesh.mVertices[index];
                corners.push_back(placed({vertex.x, vertex.y, vertex.z}));
                if (!(length(corners.back()) < limits::coordinate))
                    throw InputError(file_, "a vertex is not a finite position");
            }
            std::ranges::copy(polygon_triangles(std::move(corners), false),
                              std::back_inserter(parts_[mesh.mMaterialIndex].triangles));
        }
    }

    const aiScene& scene_;
    Location file_;
    std::vector<MeshPart> parts_;
    std::size_t triangles_ = 0;
};

// A binary STL file is a header, a count, and 50 bytes for each triangle.
bool is_binary_stl(const std::string& bytes, const Location& file) {
    if (bytes.size() < 84) return false;
    std::size_t count = 0;
    for (int i = 3; i >= 0; --i) count = count << 8U | static_cast<unsigned char>(bytes[80 + i]);
    if (bytes.size() != 84 + 50 * count) return false;
    if (count > limits::triangles) throw InputError(file, limits::too_many_triangles());
    return true;
}

void warn_if_coarse(const std::vector<MeshPart>& parts, const Location& file, Messages& warnings) {
    const double distance = length(parts[0].triangles[0][0]);
    if (distance < 1e5) return;
    warnings.add(
        file, fmt::format("this format holds single precision, which is only good to {:.2g} m so far from the origin; "
                          "export it about a local origin and give 'position'",
                          distance * 6e-8));
}

}  // namespace

std::vector<MeshPart> read_mesh_file(const std::filesystem::path& path, const Location& named_at, Messages& warnings,
                                     Fingerprint& files) {
    const Location file = Location::in(path.string());
    const std::string format = lower(path.extension().string());
    std::string bytes = read_bytes(path, limits::data_file_bytes, named_at);
    files.add(bytes);
    if (format == ".ply") return {{"", parse_ply(std::move(bytes), file)}};

    Assimp::Importer importer;
    const aiScene* scene = nullptr;
    std::optional<Vec3> origin;
    if (format == ".obj" || (format == ".stl" && !is_binary_stl(bytes, file))) {
        const TextMesh mesh = recentre_text_mesh(decode_text(std::move(bytes), file, warnings), format == ".obj", file);
        origin = mesh.origin;
        scene = importer.ReadFileFromMemory(mesh.text.data(), mesh.text.size(), 0, format.c_str() + 1);
    } else if (format == ".stl" || format == ".gltf" || format == ".glb") {
        importer.SetIOHandler(std::make_unique<DigestingFiles>(files).release());
        scene = importer.ReadFile(path.string(), 0);
    } else {
        throw InputError(named_at, fmt::format("'{}' is not a .ply, .obj, .stl, .gltf or .glb file",
                                               printable(path.filename().string())));
    }
    if (scene == nullptr) throw InputError(file, "cannot read the mesh: " + printable(importer.GetErrorString(), 200));
    std::vector<MeshPart> parts = AssimpWalker(*scene, file).read(origin.value_or(Vec3{}));
    if (!origin) warn_if_coarse(parts, file, warnings);
    return parts;
}

}  // namespace risray
