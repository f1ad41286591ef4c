#include "scene/storage/result_folder.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdlib>
#include <set>

namespace risray {
namespace {

namespace fs = std::filesystem;

std::runtime_error cannot_write(const fs::path& path, const std::error_code& cause) {
    return std::runtime_error(fmt::format("cannot write '{}': {}", path.string(), cause.message()));
}

std::error_code last_error() { return {errno, std::generic_category()}; }

std::string staging_prefix() {
    std::array<char, 256> host{};
    ::gethostname(host.data(), host.size() - 1);
    return fmt::format(".risray-{}-", host.data());
}

// What killed runs on this machine left behind.
void remove_abandoned_staging(const fs::path& folder) {
    std::error_code ignored;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder, ignored)) {
        const std::string name = entry.path().filename().string();
        if (!name.starts_with(staging_prefix())) continue;
        const auto process = static_cast<pid_t>(std::strtol(name.c_str() + staging_prefix().size(), nullptr, 10));
        if (process > 0 && ::kill(process, 0) != 0 && errno == ESRCH) fs::remove_all(entry.path(), ignored);
    }
}

std::error_code write_file(const fs::path& path, std::string_view bytes) {
    const int file = ::open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    if (file < 0) return last_error();
    std::error_code error;
    while (!bytes.empty() && !error) {
        const ssize_t written = ::write(file, bytes.data(), bytes.size());
        if (written >= 0) {
            bytes.remove_prefix(written);
        } else if (errno != EINTR) {
            error = last_error();
        }
    }
    if (::close(file) != 0 && !error) error = last_error();
    return error;
}

}  // namespace

ResultFolder::ResultFolder(fs::path folder) : folder_(std::move(folder)) {
    std::error_code error;
    created_ = fs::create_directories(folder_, error);
    if (error) throw cannot_write(folder_, error);
    remove_abandoned_staging(folder_);
    std::string staging = (folder_ / fmt::format("{}{}-XXXXXX", staging_prefix(), ::getpid())).string();
    if (::mkdtemp(staging.data()) == nullptr) throw cannot_write(folder_, last_error());
    staging_ = staging;
}

ResultFolder::~ResultFolder() {
    std::error_code ignored;
    fs::remove_all(staging_, ignored);
    if (created_) fs::remove(folder_, ignored);  // only if it is still empty
}

void ResultFolder::write(const fs::path& name, std::string_view bytes) {
    if (const std::error_code error = write_file(staging_ / std::to_string(names_.size()), bytes)) {
        throw cannot_write(folder_ / name, error);
    }
    names_.push_back(name);
}

void ResultFolder::commit() {
    // Whatever can fail does so before the first earlier result is replaced.
    std::error_code error;
    for (const fs::path& name : names_) {
        const fs::path target = folder_ / name;
        fs::create_directories(target.parent_path(), error);
        if (!error && ::access(target.parent_path().c_str(), W_OK) != 0) error = last_error();
        if (!error && fs::is_directory(target)) error = std::make_error_code(std::errc::is_a_directory);
        if (error) throw cannot_write(target, error);
    }
    for (std::size_t i = 0; i < names_.size(); ++i) {
        fs::rename(staging_ / std::to_string(i), folder_ / names_[i], error);
        if (error) throw cannot_write(folder_ / names_[i], error);
    }
    names_.clear();
}

std::vector<std::string> safe_file_names(const std::vector<std::string>& names) {
    constexpr std::size_t max_length = 60;
    std::vector<std::string> safe;
    std::set<std::string> taken;
    for (const std::string& name : names) {
        std::string stem;
        for (const char c : name.substr(0, max_length)) {
            if ((c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') || c == '_') {
                stem += c;
            } else if (c >= 'A' && c <= 'Z') {
                stem += static_cast<char>(c - 'A' + 'a');
            } else if (!stem.empty() && stem.back() != '-') {
                stem += '-';
            }
        }
        if (stem.ends_with('-')) stem.pop_back();
        if (stem.empty()) stem = "unnamed";
        std::string unique = stem;
        for (int copy = 2; !taken.insert(unique).second; ++copy) unique = fmt::format("{}-{}", stem, copy);
        safe.push_back(unique);
    }
    return safe;
}

}  // namespace risray
