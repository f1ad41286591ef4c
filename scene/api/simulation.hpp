// Scenes and what they give. The command and the Python package are shells on this class.
#pragma once

#include <cstdint>

#include "plugin/synthesis.hpp"
#include "scene/calibration/calibration_results.hpp"
#include "scene/channels/channel_results.hpp"
#include "scene/output/file_requests.hpp"
#include "scene/patterns/design_results.hpp"
#include "scene/patterns/pattern_results.hpp"
#include "scene/placement/placement_results.hpp"
#include "scene/progress.hpp"
#include "scene/reading/external_models.hpp"
#include "scene/results/link_results.hpp"
#include "scene/study/study_results.hpp"
#include "scene/team.hpp"

namespace risray {

class SceneFile;

struct MappedStudy {
    StudyResults results;
    std::vector<CoverageMap> maps;  ///< of each variant; with floors, all on the first, then all on the next
    std::size_t reused = 0;         ///< the variants that an earlier run had left in the folder
};

/// A scene that has been read. It never changes, is cheap to copy, and may be used from several threads.
/// Bad input throws InputError, with the command line's messages.
/// Given a folder, each question also writes there what the command of its name writes.
class Simulation {
public:
    static Simulation read(const std::filesystem::path& file, const ExternalModels& models = {});
    /// Messages name `file`, and the scene's file names are relative to its folder.
    static Simulation parse(std::string yaml, const std::filesystem::path& file = "scene.yaml",
                            const ExternalModels& models = {});

    /// The same scene, whose maps, studies and placements the team's processes share. All make the same calls.
    /// Only the leader writes files, and only the leader gets a study's results.
    Simulation shared_by(Team team) const;

    double frequency() const;  ///< Hz
    std::vector<MountedTile> tiles() const;
    /// What the scene holds, for people.
    std::string description() const;
    /// From reading the scene. Each result has its own as well.
    const Messages& warnings() const;

    /// The warnings about likely slips in the scene and its variants.
    Messages check(const std::filesystem::path& folder = {}) const;

    /// `response_points` frequencies across the scene's band make each link's response.
    LinkResults links(int response_points = 0, const Progress& progress = no_progress,
                      const LinkFiles& files = {}) const;
    /// The same without their paths and their remainders' taps, which would take most of the memory.
    LinkResults link_totals(const Progress& progress = no_progress) const;
    /// Of this scene's links.
    ImpulseResponse impulse_response(const LinkResults& results) const;

    /// Between every pair of ports, and through every element of the tiles of type `elements`.
    Channel channel(const ChannelRequest& request = {}, const std::filesystem::path& folder = {},
                    const Progress& progress = no_progress) const;
    /// Power against distance for the receivers on routes: without the tiles, with them fixed, and with them tracking.
    RouteResults routes(const std::filesystem::path& folder = {}, const Progress& progress = no_progress) const;

    CoverageMap map(const Progress& progress = no_progress, const MapFiles& files = {}) const;

    /// It reuses the variants that an earlier run left in the folder. Without maps, a large study takes little memory.
    MappedStudy study(const std::filesystem::path& folder = {}, const Progress& progress = no_progress,
                      bool with_maps = true) const;

    /// `exhaustive` judges every candidate in full and tries every combination, which suits only small scenes.
    PlacementResults place(const std::filesystem::path& folder = {}, const Progress& progress = no_progress,
                           bool exhaustive = false) const;

    /// Fits a few of the scene's values to a survey or a drive test.
    CalibrationResults calibrate(const CalibrationRequest& request, const std::filesystem::path& folder = {},
                                 const Progress& progress = no_progress) const;

    /// Each tile under a plane wave.
    PatternResults patterns(const PatternRequest& request = {}, const PatternFiles& files = {}) const;
    SweepResults sweep(const SweepRequest& request, const std::filesystem::path& folder = {},
                       const Progress& progress = no_progress) const;
    /// The cells and the copper of the tiles of type `passive`, and the states that were chosen for `elements`.
    DesignResults design(const std::filesystem::path& folder = {}, const Progress& progress = no_progress) const;
    /// Just the former. A surface's `summary().synthesis` has its design.
    std::vector<MountedTile> designs(const std::filesystem::path& folder = {}) const;

    /// One dyad for each pair of directions of travel, in the scene's axes. `tile` counts from 0.
    FarFields far_fields(std::size_t tile, std::span<const Vec3> incident, std::span<const Vec3> outgoing,
                         const Progress& progress = no_progress) const;

private:
    friend class Workspace;
    explicit Simulation(SceneFile file);

    std::shared_ptr<const SceneFile> file_;
    Team team_;
};

}  // namespace risray
