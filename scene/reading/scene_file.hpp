#pragma once

#include <filesystem>

#include "scene/description/placed_device.hpp"
#include "scene/description/scene.hpp"
#include "scene/description/survey.hpp"
#include "scene/reading/external_models.hpp"

namespace risray {

struct Node;

/// A scene with the document that it came from, so that changed scenes can be made of it. It is cheap to copy.
/// Each function throws one InputError with every fault that it finds.
class SceneFile {
public:
    /// Reads the file, and those that it names.
    static SceneFile read(const std::filesystem::path& path, const ExternalModels& models = {});
    /// Messages name `path`, and file names are relative to its folder.
    static SceneFile parse(std::string bytes, const std::filesystem::path& path = "scene.yaml",
                           const ExternalModels& models = {});

    const Scene& scene() const;

    struct StudyVariant {
        std::shared_ptr<const Scene> scene;  ///< still with its own tiles
        std::vector<Tile> tiles;
        std::string tiles_digest;
        Messages warnings;
    };
    StudyVariant variant(std::size_t index) const;

    /// Tiles take the place of the scene's own, and access points join its transmitters.
    SceneFile with_placed(std::span<const PlacedDevice> devices) const;

    SceneFile tuned(const Tuning& tuning) const;

    using Edit = std::function<std::shared_ptr<const Node>(const std::shared_ptr<const Node>& root)>;
    /// The document that the edit gets has a name for every device and tile.
    SceneFile edited(const Edit& edit) const;

    /// Reads a CSV file of measurements in this scene.
    Survey survey(const std::filesystem::path& path, Messages& warnings) const;

    /// As it was read, or as YAML if it has been changed.
    std::string text() const;
    /// The scene as YAML, for a file in `folder`.
    std::string text_for(const std::filesystem::path& folder) const;

private:
    struct Contents;

    explicit SceneFile(std::shared_ptr<const Contents> contents) : contents_(std::move(contents)) {}

    SceneFile changed_to(const std::shared_ptr<const Node>& root) const;

    std::shared_ptr<const Contents> contents_;
};

}  // namespace risray
