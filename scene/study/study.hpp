#pragma once

#include "scene/coverage/power_map.hpp"

namespace risray {

/// Keeps finished maps, under a digest of everything that they depend on.
class MapStore {
public:
    virtual ~MapStore() = default;
    virtual bool has(const std::string& key) const = 0;
    virtual void save(const std::string& key, const PowerMap& map) = 0;
    virtual PowerMap load(const std::string& key, const MapGrid& grid) const = 0;
};

/// A store in memory.
std::unique_ptr<MapStore> memory_store();

/// One variant of a study, ready to be traced or drawn.
struct StudyCase {
    std::shared_ptr<const Scene> scene;  ///< whose own tiles give only their places
    Variant variant;
    std::string key;      ///< of its map
    std::string setting;  ///< equal for cases that can share their geometry
    Messages warnings;    ///< from reading the variant, less those that the study's scene has too
};

/// A study's variants. It keeps the first few that share the scene's geometry, and builds the others when asked.
class StudyPlan {
public:
    /// Throws InputError if the scene has no study, or a variant is not valid. The scene must outlive the plan.
    explicit StudyPlan(const Scene& scene);

    const Scene& scene() const { return scene_; }
    std::size_t size() const { return entries_.size(); }
    StudyCase build(std::size_t index) const;

    /// Traces the variants that `store` lacks, a few at a time. Returns how many were there already.
    std::size_t trace(MapStore& store, const Progress& progress = no_progress, const Team& team = {}) const;
    PowerMap load(std::size_t index, const MapStore& store) const;

private:
    struct Entry {
        std::string key, setting;
        MapGrid grid;
        std::optional<StudyCase> kept;
    };

    const Scene& scene_;
    std::vector<Entry> entries_;
};

/// The scene's likely slips, and its variants' own warnings. Throws one InputError with all the variants' faults.
Messages check_scene(const Scene& scene);

}  // namespace risray
