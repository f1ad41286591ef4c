// Scenes and what they give. Installed as <risray/scene.hpp>, for the target risray::scene.
#pragma once

#include <cstdint>

#include "plugin/synthesis.hpp"
#include "scene/coverage/link_results.hpp"
#include "scene/description/frame.hpp"
#include "scene/progress.hpp"
#include "scene/reading/external_models.hpp"
#include "scene/study/study_results.hpp"

namespace risray {

struct Scene;

struct MountedTile {
    std::string name;
    Vec3 position;  ///< of its centre
    Frame frame;    ///< z is the normal and x is up
    std::shared_ptr<const Surface> surface;
};

/// Cells run along x, then along y.
struct CoverageMap {
    Vec2 corner;        ///< lowest x and y; m
    double cell = 0;    ///< m
    double height = 0;  ///< m
    std::size_t rows = 0;
    std::size_t columns = 0;
    /// By the names of docs/results.md, such as "power_dbm". Minus infinity means no path.
    std::map<std::string, std::vector<float>> layers;
    std::vector<std::uint8_t> cell_class;  ///< 0 outdoors, 1 indoors, 2 outside the map's polygon
    Messages warnings;
};

struct MappedStudy {
    StudyResults results;
    std::vector<CoverageMap> maps;  ///< of each variant
};

/// A scene that has been read. It never changes, is cheap to copy, and may be used from several threads.
/// Bad input throws InputError, with the command line's messages.
class Simulation {
public:
    static Simulation read(const std::filesystem::path& file, const ExternalModels& models = {});
    /// Messages name `file`, and the scene's file names are relative to its folder.
    static Simulation parse(std::string yaml, const std::filesystem::path& file = "scene.yaml",
                            const ExternalModels& models = {});

    double frequency() const;  ///< Hz
    std::vector<MountedTile> tiles() const;
    /// From reading the scene. Each result has its own as well.
    const Messages& warnings() const;

    /// The warnings about likely slips in the scene and its variants.
    Messages check() const;
    /// `response_points` frequencies across the scene's band make each link's response.
    LinkResults links(int response_points = 0, const Progress& progress = no_progress) const;
    CoverageMap map(const Progress& progress = no_progress) const;
    /// With a `folder`, it also writes the report there, and reuses the variants that an earlier run left.
    MappedStudy study(const std::filesystem::path& folder = {}, const Progress& progress = no_progress) const;

private:
    explicit Simulation(Scene scene);
    friend const Scene& description_of(const Simulation& simulation);  // for risray's own bindings

    std::shared_ptr<const Scene> scene_;
};

}  // namespace risray
