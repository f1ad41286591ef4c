// A map is two lines (a 1 or a 0 for each layer that it has or lacks, and the number of warnings), then the warnings,
// the cells' classes and the layers.
#include "scene/study/disk_store.hpp"

#include <fmt/core.h>

#include <cstring>

#include "scene/reading/text/strings.hpp"

namespace risray {

namespace fs = std::filesystem;

DiskStore::DiskStore(const fs::path& results) : cache_(results / ".variants") {}

std::string DiskStore::in_use(const std::string& key) const {
    used_.insert(CacheFolder::file_name(key));
    return key;
}

bool DiskStore::has(const std::string& key) const { return cache_.load(in_use(key)).has_value(); }

void DiskStore::save(const std::string& key, const PowerMap& map) {
    std::string bytes;
    for (const Layer& layer : map.layers) bytes += layer.empty() ? '0' : '1';
    bytes += fmt::format("\n{}\n", map.warnings.lines().size());
    for (const std::string& line : map.warnings.lines()) bytes += printable(line, SIZE_MAX) + "\n";
    bytes.append(reinterpret_cast<const char*>(map.classes.data()), map.classes.size());
    for (const Layer& layer : map.layers)
        bytes.append(reinterpret_cast<const char*>(layer.data()), layer.size() * sizeof(float));
    cache_.save(in_use(key), bytes);
}

PowerMap DiskStore::load(const std::string& key, const MapGrid& grid) const {
    const std::optional<std::string> bytes = cache_.load(in_use(key));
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
    for (const fs::directory_entry& entry : fs::directory_iterator(cache_.path(), ignored)) {
        if (!used_.contains(entry.path().filename().string())) fs::remove(entry.path(), ignored);
    }
}

}  // namespace risray
