// A file's first line is a digest of the rest.
#include "scene/storage/cache_folder.hpp"

#include <algorithm>
#include <fstream>
#include <map>
#include <sstream>

#include "scene/description/build_identity.hpp"
#include "scene/description/fingerprint.hpp"
#include "scene/storage/result_folder.hpp"

namespace risray {

std::string CacheFolder::file_name(const std::string& key) {
    return Fingerprint().add(build_identity()).add(key).text();
}

std::optional<std::string> CacheFolder::load(const std::string& key) const {
    std::ifstream file(folder_ / file_name(key), std::ios::binary);
    std::string digest;
    if (!std::getline(file, digest)) return std::nullopt;
    std::ostringstream rest;
    rest << file.rdbuf();
    std::string bytes = std::move(rest).str();
    return digest == Fingerprint().add(bytes).text() ? std::optional(std::move(bytes)) : std::nullopt;
}

void CacheFolder::save(const std::string& key, std::string_view bytes) const {
    ResultFolder folder(folder_);
    folder.write(file_name(key), (Fingerprint().add(bytes).text() + "\n").append(bytes));
    folder.commit();
}

void CacheFolder::shrink_to(std::uintmax_t bytes) const {
    namespace fs = std::filesystem;
    std::error_code ignored;
    std::multimap<fs::file_time_type, fs::directory_entry, std::greater<>> newest_first;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder_, ignored)) {
        const bool is_ours = entry.path().filename().string().find_first_not_of("0123456789") == std::string::npos;
        if (is_ours && entry.is_regular_file(ignored)) newest_first.emplace(entry.last_write_time(ignored), entry);
    }
    for (std::uintmax_t sum = 0; const auto& [time, entry] : newest_first) {
        const std::uintmax_t size = entry.file_size(ignored);
        sum += ignored ? 0 : size;
        if (sum > bytes) fs::remove(entry.path(), ignored);
    }
}

}  // namespace risray
