#include "scene/reading/profiles/cell_host.hpp"

#include <cstring>

#include "scene/parallel.hpp"
#include "scene/storage/cache_folder.hpp"

namespace risray {
namespace {

std::optional<CacheFolder> folder_of_cells() {
    using std::filesystem::path;
    if (const char* own = std::getenv("RISRAY_CACHE"))
        return *own == 0 ? std::nullopt : std::optional(CacheFolder(path(own) / "cells"));
    for (const auto& [name, under] : {std::pair("XDG_CACHE_HOME", "risray/cells"), {"HOME", ".cache/risray/cells"}}) {
        if (const char* base = std::getenv(name); base != nullptr && *base == '/')
            return CacheFolder(path(base) / under);
    }
    return std::nullopt;
}

CellHost::Table kept_on_disk(const std::string& key, const std::function<CellHost::Table()>& make) {
    constexpr std::uintmax_t most_bytes = std::uintmax_t{256} << 20U;
    const std::optional<CacheFolder> folder = folder_of_cells();
    if (!folder) return make();
    if (const std::optional<std::string> bytes = folder->load(key)) {
        CellHost::Table table(bytes->size() / sizeof(Complex));
        std::memcpy(static_cast<void*>(table.data()), bytes->data(), table.size() * sizeof(Complex));
        return table;
    }
    CellHost::Table table = make();
    try {
        folder->save(key, {reinterpret_cast<const char*>(table.data()), table.size() * sizeof(Complex)});
        folder->shrink_to(most_bytes);
    } catch (const std::runtime_error&) {  // NOLINT(bugprone-empty-catch): the next run only has to solve it again
    }
    return table;
}

}  // namespace

CellHost caching_host() { return {isolated_parallel_for, kept_on_disk}; }

}  // namespace risray
