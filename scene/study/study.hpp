#pragma once

#include "scene/progress.hpp"
#include "scene/reading/scene_file.hpp"
#include "scene/results/power_map.hpp"
#include "scene/team.hpp"

namespace risray {

/// Keeps finished maps, under a digest of everything that they depend on.
class MapStore {
public:
    virtual ~MapStore() = default;
    virtual bool has(const std::string& key) const = 0;
    virtual void save(const std::string& key, const PowerMap& map) = 0;
    virtual PowerMap load(const std::string& key, const MapGrid& grid) const = 0;
    /// Frees the room of the maps that this object was never asked about.
    virtual void remove_unused() const {}
};

/// A store in memory.
std::unique_ptr<MapStore> memory_store();

/// One variant of a study, ready to be traced or drawn.
struct StudyCase {
    std::shared_ptr<const Scene> scene;  ///< whose own tiles give only their places
    Variant variant;
    std::string key;      ///< of its maps
    std::string setting;  ///< equal for cases that can share their geometry
    Messages warnings;    ///< from reading the variant, less those that the study's scene has too
};

/// A study's variants. It keeps the first few that share the scene's geometry, and builds the others when asked.
class StudyPlan {
public:
    /// Throws InputError if the scene has no study, or a variant is not valid.
    explicit StudyPlan(SceneFile file);

    const SceneFile& file() const { return file_; }
    const Scene& scene() const { return file_.scene(); }
    const Study& study() const { return *scene().study; }
    std::size_t size() const { return entries_.size(); }
    /// A study that lists no floors has one.
    std::size_t floors() const { return std::max<std::size_t>(1, study().floors.size()); }

    StudyCase build(std::size_t index) const;
    /// The case's scene, with the map of that floor.
    std::shared_ptr<const Scene> on_floor(const StudyCase& built, std::size_t floor) const;

    /// Traces the variants that `store` lacks, a few at a time. Returns how many were there already.
    std::size_t trace(MapStore& store, const Progress& progress = no_progress, const Team& team = {}) const;
    PowerMap load(std::size_t index, std::size_t floor, const MapStore& store) const;

private:
    struct Entry {
        std::string key, setting;
        MapGrid grid;
        std::optional<StudyCase> kept;
    };

    MapGrid grid_on(MapGrid grid, std::size_t floor) const;
    std::string key_of(std::size_t index, std::size_t floor) const;
    void trace_together(std::span<const std::size_t> indices, MapStore& store, const Progress& progress,
                        const Team& team) const;

    SceneFile file_;
    std::vector<Entry> entries_;
    std::vector<Counting> countings_;  // by floor; the baseline's, so that all variants count alike
};

/// The scene's likely slips, and its variants' own warnings. Throws one InputError with all the variants' faults.
Messages check_scene(const SceneFile& file);

}  // namespace risray
