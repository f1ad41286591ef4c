#pragma once

#include <filesystem>
#include <map>
#include <set>

#include "scene/description/fingerprint.hpp"
#include "scene/description/scene.hpp"
#include "scene/reading/external_models.hpp"
#include "scene/reading/yaml/fields.hpp"

namespace risray {

class Ground;
namespace gdal {
class Projection;
}

/// The sections whose entries have a name and a position, each with the stem of its default names.
inline constexpr auto named_sections = std::to_array<std::pair<const char*, const char*>>(
    {{"transmitters", "tx"}, {"receivers", "rx"}, {"ris", "ris"}, {"repeaters", "repeater"}});

/// How to build one variant of a study.
struct VariantSource {
    Node::Pointer root;     ///< the changed scene; empty if only the tiles' profiles change
    Node::Pointer profile;  ///< for all tiles; empty for their own
};

/// What the readers of a scene's sections share.
class ReadContext {
public:
    Scene scene;
    Messages errors;
    Node::Pointer root;
    ExternalModels models;
    Fingerprint files;  ///< of every file that was read
    std::map<const Node*, std::filesystem::path> named_files;
    std::filesystem::path folder;                              ///< that file names are relative to
    std::size_t triangles = 0;                                 ///< in the scene so far
    std::map<std::string, std::optional<Material>> materials;  ///< the user's, by lower-case name; empty if faulty
    std::set<std::string> doubted_materials;                   ///< that have had their warning
    std::vector<VariantSource> variants;
    bool has_terrain = false;
    std::optional<Vec2> origin;  ///< longitude and latitude, if the scene's coordinates are about one
    std::shared_ptr<const gdal::Projection> from_earth;  ///< made on first use

    /// Of the files and places that the present profile or antenna has asked for.
    Fingerprint consulted;
    /// What reading a changed document can take over: this context after the walls, without its objects, and the
    /// surfaces.
    std::shared_ptr<const ReadContext> after_the_walls;
    std::map<std::uint64_t, std::shared_ptr<const Surface>> surfaces, earlier_surfaces;

    /// For reading more tiles or places of a scene that has been read, and that outlives the result.
    static ReadContext resuming(const ReadContext& read);

    const std::vector<Object>& objects() const { return (resumed_ != nullptr ? *resumed_ : scene).objects; }
    const std::vector<Device>& receivers() const { return (resumed_ != nullptr ? *resumed_ : scene).receivers; }
    /// Of the objects that there are when it is first asked for.
    const Ground& ground();

    /// As one InputError.
    void throw_any_errors() const;

    /// Notes the name and position of every device and tile, so that any of them can point at any other.
    void declare_places(const Node& document);
    /// For one of the devices that an entry stands for.
    void declare_place(const std::string& name, const std::optional<Vec3>& position, const Location& where);
    /// The name that an entry was declared under. Entries without one are numbered: tx1, rx1, ris1.
    const std::string& name_of(const Value& entry) const;

    /// A point, or the name of a device or tile.
    Vec3 place(const Value& value);
    /// The unit vector from `from` to such a place.
    Vec3 direction_to(const Value& value, const Vec3& from);

    std::filesystem::path path(const Value& value);
    /// For the bytes of a file that was read another way.
    void note_file(std::string_view bytes);
    std::string data_file(const std::filesystem::path& file, const Location& named_at);
    /// The same, decoded as text.
    std::string text_file(const std::filesystem::path& file, const Location& named_at);

    /// Calls `read` for each item of a list; a fault in one does not stop the others.
    void each(const Value& list, const std::function<void(const Value&)>& read);

private:
    struct Place {
        int line;
        std::optional<Vec3> position;  // empty if faulty
    };

    void declare(const Value& entry, std::string name);
    Vec3 place_named(const Value& value) const;

    const Scene* resumed_ = nullptr;
    std::shared_ptr<const Ground> ground_;
    std::map<std::string, Place> places_;
    std::map<const Node*, std::string> names_;
};

}  // namespace risray
