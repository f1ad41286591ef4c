#pragma once

#include <filesystem>

#include "scene/storage/result_folder.hpp"

namespace risray {

/// Where a study's files go. With floors, each has a subfolder that holds its variants'.
class StudyFolders {
public:
    StudyFolders(const std::vector<std::string>& variants, const std::vector<std::string>& floors)
        : variants_(safe_file_names(variants)), floors_(safe_file_names(floors)) {}

    std::filesystem::path of_floor(std::size_t floor) const { return floors_.empty() ? "" : floors_[floor]; }
    std::filesystem::path of_map(std::size_t variant, std::size_t floor) const {
        return of_floor(floor) / variants_[variant];
    }

private:
    std::vector<std::string> variants_, floors_;
};

}  // namespace risray
