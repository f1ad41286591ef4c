#include "scene/reading/meshes/assimp_parts.hpp"

#include <assimp/DefaultIOSystem.h>
#include <assimp/scene.h>
#include <fmt/core.h>

#include <algorithm>
#include <assimp/DefaultLogger.hpp>
#include <assimp/Importer.hpp>
#include <map>
#include <mutex>
#include <set>
#include <shared_mutex>

#include "scene/description/limits.hpp"
#include "scene/description/transform.hpp"
#include "scene/reading/meshes/polygons.hpp"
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
    AssimpWalker(const aiScene& scene, Location file, bool by_element)
        : scene_(scene), file_(std::move(file)), by_element_(by_element) {}

    std::vector<MeshPart> read(const Vec3& origin) {
        if (scene_.mRootNode != nullptr) walk(*scene_.mRootNode, Transform::translation(origin), {}, 0);
        std::vector<MeshPart> parts;
        for (auto& [key, part] : parts_) {
            const std::string name = scene_.mMaterials[key.second]->GetName().C_Str();
            if (name != AI_DEFAULT_MATERIAL_NAME && name != "<IFCDefault>") part.material = printable(name, 200);
            if (!part.triangles.empty()) parts.push_back(std::move(part));
        }
        if (parts.empty()) throw InputError(file_, "the mesh has no faces");
        return parts;
    }

private:
    struct Element {
        std::size_t number = 0;
        std::string ifc_class;
    };

    void walk(const aiNode& node, const Transform& parent, Element element, std::size_t depth) {
        if (depth > limits::nesting)
            throw InputError(file_, fmt::format("nesting is limited to {} levels", limits::nesting));
        const aiMatrix4x4& m = node.mTransformation;
        const Transform placed =
            Transform{{m.a1, m.b1, m.c1}, {m.a2, m.b2, m.c2}, {m.a3, m.b3, m.c3}, {m.a4, m.b4, m.c4}}.then(parent);
        // An element's node is named by its class, its name and its id. The shapes that it borrows are nodes below it.
        const std::string name = node.mName.C_Str();
        if (by_element_ && name.starts_with("Ifc") && !name.starts_with("IfcMappedItem"))
            element = {++elements_, printable(name.substr(0, name.find('_')))};
        for (const unsigned mesh : std::span(node.mMeshes, node.mNumMeshes))
            add(*scene_.mMeshes[mesh], placed, element);
        for (const aiNode* child : std::span(node.mChildren, node.mNumChildren))
            walk(*child, placed, element, depth + 1);
    }

    void add(const aiMesh& mesh, const Transform& placed, const Element& element) {
        if (mesh.mMaterialIndex >= scene_.mNumMaterials)
            throw InputError(file_, "a mesh uses a material that is not there");
        MeshPart& part = parts_[{element.number, mesh.mMaterialIndex}];
        part.ifc_class = element.ifc_class;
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
            std::ranges::copy(polygon_triangles(std::move(corners), false), std::back_inserter(part.triangles));
        }
    }

    const aiScene& scene_;
    Location file_;
    bool by_element_;
    std::map<std::pair<std::size_t, unsigned>, MeshPart> parts_;  // by element and material
    std::size_t elements_ = 0;
    std::size_t triangles_ = 0;
};

/// Assimp says only in its log what it had to skip. There is one log for the whole process.
class SkipLog final : public Assimp::LogStream {
public:
    SkipLog() : is_ours_(Assimp::DefaultLogger::isNullLogger()) {
        if (is_ours_) Assimp::DefaultLogger::create(nullptr, Assimp::Logger::NORMAL, 0);
        Assimp::DefaultLogger::get()->attachStream(this, severities);
    }
    SkipLog(const SkipLog&) = delete;
    SkipLog& operator=(const SkipLog&) = delete;
    ~SkipLog() override {
        Assimp::DefaultLogger::get()->detachStream(this, severities);
        if (is_ours_) Assimp::DefaultLogger::kill();
    }

    void write(const char* message) override {
        const std::string text = lower(message);
        const auto has = [&](const char* word) { return text.find(word) != std::string::npos; };
        constexpr std::array about_looks{"texture", "colour", "color",   "image",  "anim", "light",      "camera",
                                         "effect",  "style",  "shading", "normal", "uv",   "no material"};
        // Axis lines, the reveals of openings, the faces that an opening does not cross, openings that cut both sides
        // of a wall and its rim too, and names.
        constexpr std::array harmless{"type is ifcpolyline",       "type is ifcgeometric",
                                      "type is ifctrimmedcurve",   "window caps",
                                      "is not parallel with face", "aggregate",
                                      "escape sequence",           "same contents",
                                      "sides_with_openings 2 "};
        if (std::ranges::any_of(about_looks, has) || std::ranges::any_of(harmless, has)) return;
        const std::string_view line = trim(message);
        skipped.push_back(printable(trim(line.substr(line.find(':') + 1)), 160));
    }

    std::vector<std::string> skipped;

private:
    static constexpr unsigned severities = Assimp::Logger::Warn | Assimp::Logger::Err;
    bool is_ours_;
};

}  // namespace

std::vector<MeshPart> read_with_assimp(const AssimpInput& input, Messages& warnings, Fingerprint& files) {
    static std::shared_mutex log_in_use;
    const Location file = Location::in(input.path.string());
    std::unique_lock alone(log_in_use, std::defer_lock);
    std::shared_lock together(log_in_use, std::defer_lock);
    std::optional<SkipLog> log;
    if (input.format == "ifc" || input.format == "dae") {
        alone.lock();
        log.emplace();
    } else {
        together.lock();
    }
    Assimp::Importer importer;
    if (input.bytes.empty()) importer.SetIOHandler(std::make_unique<DigestingFiles>(files).release());
    const aiScene* scene = input.bytes.empty() ? importer.ReadFile(input.path.string(), 0)
                                               : importer.ReadFileFromMemory(input.bytes.data(), input.bytes.size(), 0,
                                                                             input.format.c_str());
    if (scene == nullptr) throw InputError(file, "cannot read the mesh: " + printable(importer.GetErrorString(), 200));
    // For a file without faces, Assimp makes up some to show its nodes.
    if ((scene->mFlags & AI_SCENE_FLAGS_INCOMPLETE) != 0) throw InputError(file, "the mesh has no faces");
    if (log && !log->skipped.empty())
        warnings.add(file, fmt::format("walls or openings may be missing, so check the plan; Assimp says: {}",
                                       listed(log->skipped, 4)));
    if (std::ranges::any_of(std::span(scene->mMeshes, scene->mNumMeshes), &aiMesh::HasBones))
        warnings.add(
            file, "the model is posed by a skeleton, but is read in its rest pose; apply the pose before exporting it");
    return AssimpWalker(*scene, file, input.format == "ifc").read(input.origin);
}

}  // namespace risray
