#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace risray {

/// Bytes that were dear to compute, in a file for each key.
/// A file that is damaged, or that another build of risray wrote, counts as missing.
class CacheFolder {
public:
    explicit CacheFolder(std::filesystem::path folder) : folder_(std::move(folder)) {}

    static std::string file_name(const std::string& key);

    std::optional<std::string> load(const std::string& key) const;
    /// Throws std::runtime_error.
    void save(const std::string& key, std::string_view bytes) const;

    /// Removes the oldest files, until the rest fit.
    void shrink_to(std::uintmax_t bytes) const;

    const std::filesystem::path& path() const { return folder_; }

private:
    std::filesystem::path folder_;
};

}  // namespace risray
