#include "scene/study/study.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "scene/checks/indoors.hpp"
#include "scene/checks/inspection.hpp"
#include "scene/checks/validity.hpp"
#include "scene/description/fingerprint.hpp"
#include "scene/maps/maps.hpp"

namespace risray {
namespace {

constexpr std::size_t max_kept_variants = 8;
constexpr std::size_t max_variants_per_pass = 8;
constexpr std::size_t max_cells_per_pass = 6'000'000;

class MemoryStore final : public MapStore {
public:
    bool has(const std::string& key) const override { return maps_.contains(key); }
    void save(const std::string& key, const PowerMap& map) override { maps_[key] = map; }
    PowerMap load(const std::string& key, const MapGrid& /*grid*/) const override { return maps_.at(key); }

private:
    std::map<std::string, PowerMap> maps_;
};

const Study& study_of(const Scene& scene) {
    if (!scene.study || scene.study->variants.empty()) {
        throw InputError(scene.where,
                         "the scene has no variants to study; add some, as in study: {profiles: [none, optimal]}");
    }
    return *scene.study;
}

std::string places_of(const std::vector<Tile>& tiles) {
    Fingerprint digest;
    for (const Tile& tile : tiles)
        digest.add_values<Vec3>(std::array{tile.position, tile.frame.x, tile.frame.z,
                                           Vec3{tile.size().x, tile.size().y, tile.transmits() ? 1.0 : 0}});
    return digest.text();
}

StudyCase study_case(const SceneFile& file, std::size_t index) {
    const std::string& name = study_of(file.scene()).variants.at(index);
    try {
        SceneFile::StudyVariant read = file.variant(index);
        require_map(*read.scene);
        StudyCase built{read.scene, {name, read.tiles}};
        if (!read.tiles.empty() && places_of(read.tiles) != places_of(read.scene->tiles)) {  // as for plates
            Scene moved = *read.scene;
            moved.tiles = read.tiles;
            built.scene = std::make_shared<const Scene>(std::move(moved));
        }
        built.setting = Fingerprint().add(read.scene->setting_digest).add(places_of(built.scene->tiles)).text();
        built.key = Fingerprint().add(built.setting).add(read.tiles_digest).text();
        for (const std::string& line : read.warnings.lines()) {
            if (std::ranges::count(file.scene().warnings.lines(), line) == 0) built.warnings.add(line);
        }
        return built;
    } catch (const InputError& error) {
        throw InputError(fmt::format("{} (variant {})", error.what(), name));
    }
}

}  // namespace

std::unique_ptr<MapStore> memory_store() { return std::make_unique<MemoryStore>(); }

Messages check_scene(const SceneFile& file) {
    const Scene& scene = file.scene();
    Messages warnings = inspect(scene);
    std::string errors;
    for (std::size_t i = 0; scene.study && i < scene.study->variants.size(); ++i) {
        if (scene.placement && scene.placement->tile && scene.tiles.empty())
            break;  // the study is for the tiles that are yet to be placed
        try {
            warnings.add(study_case(file, i).warnings);
        } catch (const InputError& error) {
            errors += (errors.empty() ? "" : "\n") + std::string(error.what());
        }
    }
    if (!errors.empty()) throw InputError(errors);
    return warnings;
}

StudyPlan::StudyPlan(SceneFile file) : file_(std::move(file)) {
    for (std::size_t i = 0; i < study_of(scene()).variants.size(); ++i) {
        const StudyCase built = study_case(file_, i);
        entries_.push_back({built.key, built.setting, *built.scene->map});
        if (i < max_kept_variants && built.scene.get() == &scene()) entries_.back().kept = built;
        for (std::size_t floor = 0; i == study().baseline && floor < floors(); ++floor)
            countings_.push_back(counting_of(*on_floor(built, floor)));
    }
}

StudyCase StudyPlan::build(std::size_t index) const {
    const Entry& entry = entries_.at(index);
    StudyCase built = entry.kept ? *entry.kept : study_case(file_, index);
    if (built.key != entry.key) throw std::runtime_error("an input changed while the study ran; run it again");
    return built;
}

MapGrid StudyPlan::grid_on(MapGrid grid, std::size_t floor) const {
    if (study().floors.empty()) return grid;
    const Floor& own = study().floors.at(floor);
    grid.height = own.height;
    if (!own.polygon.empty()) grid.polygon = own.polygon;
    return grid;
}

std::shared_ptr<const Scene> StudyPlan::on_floor(const StudyCase& built, std::size_t floor) const {
    if (study().floors.empty()) return built.scene;
    Scene changed = *built.scene;
    changed.map = grid_on(*changed.map, floor);
    return std::make_shared<const Scene>(std::move(changed));
}

std::string StudyPlan::key_of(std::size_t index, std::size_t floor) const {
    const MapGrid grid = grid_on(entries_.at(index).grid, floor);
    return Fingerprint()
        .add(entries_[index].key)
        .add_values<double>({&grid.height, 1})
        .add_values<Vec2>(grid.polygon)
        .text();
}

PowerMap StudyPlan::load(std::size_t index, std::size_t floor, const MapStore& store) const {
    PowerMap map = store.load(key_of(index, floor), grid_on(entries_.at(index).grid, floor));
    map.counting = countings_.at(floor);
    return map;
}

void StudyPlan::trace_together(std::span<const std::size_t> indices, MapStore& store, const Progress& progress,
                               const Team& team) const {
    const StudyCase first = build(indices[0]);
    std::vector<Variant> variants{first.variant};
    for (const std::size_t index : indices.subspan(1)) variants.push_back(build(index).variant);
    const std::string others = variants.size() > 1 ? fmt::format(" and {} more", variants.size() - 1) : "";
    for (std::size_t floor = 0; floor < floors(); ++floor) {
        const std::string label = fmt::format("{}{}{}: ", variants[0].name, others,
                                              study().floors.empty() ? "" : ", " + study().floors[floor].name);
        const std::vector<PowerMap> maps = compute_maps(
            *on_floor(first, floor), variants,
            [&](const std::string& stage, double share) { progress(label + stage, share); }, team);
        for (std::size_t i = 0; team.leads() && i < maps.size(); ++i) store.save(key_of(indices[i], floor), maps[i]);
    }
}

std::size_t StudyPlan::trace(MapStore& store, const Progress& progress, const Team& team) const {
    std::vector<float> finished(size(), team.leads() ? 1 : 0);  // as the leader sees it
    for (std::size_t i = 0; team.leads() && i < size() * floors(); ++i) {
        if (!store.has(key_of(i / floors(), i % floors()))) finished[i / floors()] = 0;
    }
    team.merge(finished);
    const std::size_t reused = std::ranges::count(finished, 1);

    for (std::size_t first = 0; first < size(); ++first) {
        const std::size_t room =
            std::clamp<std::size_t>(max_cells_per_pass / entries_[first].grid.cell_count(), 1, max_variants_per_pass);
        std::vector<std::size_t> together;
        for (std::size_t i = first; finished[first] == 0 && i < size() && together.size() < room; ++i) {
            if (finished[i] == 0 && entries_[i].setting == entries_[first].setting) together.push_back(i);
        }
        if (!together.empty()) trace_together(together, store, progress, team);
        for (const std::size_t i : together) finished[i] = 1;
    }
    return reused;
}

}  // namespace risray
