#pragma once

#include <set>

#include "scene/storage/cache_folder.hpp"
#include "scene/study/study.hpp"

namespace risray {

/// Finished maps in a hidden folder beside a study's results, so that a stopped study can go on.
class DiskStore final : public MapStore {
public:
    explicit DiskStore(const std::filesystem::path& results);

    bool has(const std::string& key) const override;
    void save(const std::string& key, const PowerMap& map) override;
    PowerMap load(const std::string& key, const MapGrid& grid) const override;
    void remove_unused() const override;

private:
    std::string in_use(const std::string& key) const;

    CacheFolder cache_;
    mutable std::set<std::string> used_;
};

}  // namespace risray
