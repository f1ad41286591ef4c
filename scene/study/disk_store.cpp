// A file is three lines (a digest of the rest, a 1 or a 0 for each layer that it has or lacks, the number of warnings),
// then the warnings, the cells' classes and the layers.
#include "scene/study/disk_store.hpp"

#include <dlfcn.h>
#include <fmt/core.h>
#include <link.h>

#include <cstring>

#include "scene/description/fingerprint.hpp"
#include "scene/reading/text/strings.hpp"
#include "scene/reading/text/text_file.hpp"
#include "scene/storage/result_folder.hpp"

namespace risray {

namespace fs = std::filesystem;

namespace {

// Of the program or the library that holds this code.
std::string build_identity() {
    Dl_info symbol;
    void* found = nullptr;
    dladdr1(reinterpret_cast<void*>(&build_identity), &symbol, &found, RTLD_DL_LINKMAP);
    const auto* object = static_cast<const link_map*>(found);
    const char* file = object != nullptr && *object->l_name != 0 ? object->l_name : "/proc/self/exe";
    std::error_code unknown;
    return fmt::format("{} {} {}", RISRAY_VERSION, fs::file_size(file, unknown),
                       fs::last_write_time(file, unknown).time_since_epoch().count());
}

}  // namespace

DiskStore::DiskStore(const fs::path& results) : folder_(results / ".variants"), build_(build_identity()) {}

std::string DiskStore::file_name(const std::string& key) const {
    return *used_.insert(Fingerprint().add(build_).add(key).text()).first;
}

std::optional<std::string> DiskStore::intact_bytes(const std::string& key) const {
    try {
        const std::string bytes = read_bytes(folder_ / file_name(key), SIZE_MAX, {});
        std::string_view rest = bytes;
        const std::string_view digest = take_line(rest);
        return digest == Fingerprint().add(rest).text() ? std::optional(std::string(rest)) : std::nullopt;
    } catch (const InputError&) {
        return std::nullopt;
    }
}

bool DiskStore::has(const std::string& key) const { return intact_bytes(key).has_value(); }

void DiskStore::save(const std::string& key, const PowerMap& map) {
    std::string bytes;
    for (const Layer& layer : map.layers) bytes += layer.empty() ? '0' : '1';
    bytes += fmt::format("\n{}\n", map.warnings.lines().size());
    for (const std::string& line : map.warnings.lines()) bytes += printable(line, SIZE_MAX) + "\n";
    bytes.append(reinterpret_cast<const char*>(map.classes.data()), map.classes.size());
    for (const Layer& layer : map.layers)
        bytes.append(reinterpret_cast<const char*>(layer.data()), layer.size() * sizeof(float));
    ResultFolder folder(folder_);
    folder.write(file_name(key), Fingerprint().add(bytes).text() + "\n" + bytes);
    folder.commit();
}

PowerMap DiskStore::load(const std::string& key, const MapGrid& grid) const {
    const std::optional<std::string> bytes = intact_bytes(key);
    if (!bytes) throw std::runtime_error("a finished variant changed while the study ran; run it again");
    std::string_view rest = *bytes;
    PowerMap map{grid, {}, std::vector<CellClass>(grid.cell_count())};
    for (const char has : take_line(rest)) map.layers.emplace_back(has == '1' ? grid.cell_count() : 0);
    for (auto left = static_cast<std::size_t>(parse_number(take_line(rest)).value()); left > 0; --left)
        map.warnings.add(std::string(take_line(rest)));
    const auto fill = [&](std::span<std::byte> target) {
        if (rest.size() < target.size()) throw std::runtime_error("a finished variant does not fit its map");
        if (!target.empty()) std::memcpy(target.data(), rest.data(), target.size());
        rest.remove_prefix(target.size());
    };
    fill(std::as_writable_bytes(std::span(map.classes)));
    for (Layer& layer : map.layers) fill(std::as_writable_bytes(std::span(layer)));
    return map;
}

void DiskStore::remove_unused() const {
    std::error_code ignored;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder_, ignored)) {
        if (!used_.contains(entry.path().filename().string())) fs::remove(entry.path(), ignored);
    }
}

}  // namespace risray
