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
};

/// Throws InputError if the scene has no study, or the variant is not valid.
StudyCase study_case(const Scene& scene, std::size_t index);

/// Builds every variant once, and throws one InputError with all their faults. Returns their warnings.
Messages check_study(const Scene& scene);

/// Traces the variants that `store` lacks, a few at a time. Returns how many were there already.
std::size_t trace_study(const Scene& scene, MapStore& store, const Progress& progress = no_progress,
                        const Team& team = {});

}  // namespace risray
