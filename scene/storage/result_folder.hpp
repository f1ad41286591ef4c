#pragma once

#include <filesystem>
#include <string_view>
#include <vector>

namespace risray {

/// Writes results aside and moves them into place together, so that a failed run leaves earlier ones whole.
/// Other files in the folder are left alone. Failures throw std::runtime_error with the path and the cause.
class ResultFolder {
public:
    /// Fails at once if the folder cannot be written, before any long work.
    explicit ResultFolder(std::filesystem::path folder);
    ResultFolder(const ResultFolder&) = delete;
    ResultFolder& operator=(const ResultFolder&) = delete;
    ~ResultFolder();

    void write(const std::filesystem::path& name, std::string_view bytes);
    void commit();

private:
    std::filesystem::path folder_;
    std::filesystem::path staging_;
    bool created_ = false;
    std::vector<std::filesystem::path> names_;
};

/// File names made from users' names: ASCII letters, digits, '-' and '_' only, and distinct in any letter case.
std::vector<std::string> safe_file_names(const std::vector<std::string>& names);

}  // namespace risray
