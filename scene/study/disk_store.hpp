#pragma once

#include <filesystem>
#include <set>

#include "scene/study/study.hpp"

namespace risray {

/// Finished maps in a hidden folder beside a study's results, so that a stopped study can go on.
/// A file that is damaged, or that another build of risray wrote, counts as missing.
class DiskStore final : public MapStore {
public:
    explicit DiskStore(const std::filesystem::path& results);

    bool has(const std::string& key) const override;
    void save(const std::string& key, const PowerMap& map) override;
    PowerMap load(const std::string& key, const MapGrid& grid) const override;
    void remove_unused() const override;

private:
    std::string file_name(const std::string& key) const;
    std::optional<std::string> intact_bytes(const std::string& key) const;

    std::filesystem::path folder_;
    std::string build_;
    mutable std::set<std::string> used_;
};

}  // namespace risray
