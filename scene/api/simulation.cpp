#include "scene/api/simulation.hpp"

#include "scene/coverage/links.hpp"
#include "scene/output/study_files.hpp"
#include "scene/reading/read_scene.hpp"
#include "scene/study/disk_store.hpp"

namespace risray {
namespace {

CoverageMap published(PowerMap map) {
    const MapGrid& grid = map.grid;
    CoverageMap result{grid.corner, grid.cell, grid.height, static_cast<std::size_t>(grid.rows),
                       static_cast<std::size_t>(grid.columns)};
    for (std::size_t i = 0; i < map.layers.size(); ++i) {
        if (!map.layers[i].empty()) result.layers[layer_kinds[i].name] = std::move(map.layers[i]);
    }
    for (const CellClass kind : map.classes) result.cell_class.push_back(static_cast<std::uint8_t>(kind));
    result.warnings = std::move(map.warnings);
    return result;
}

MappedStudy study_in_memory(const StudyPlan& plan, const Progress& progress) {
    const std::unique_ptr<MapStore> store = memory_store();
    plan.trace(*store, progress);
    MappedStudy study;
    study.results = compare_variants(plan, *store, [&](std::size_t, const StudyCase&, PowerMap map, const PowerMap&) {
        study.maps.push_back(published(std::move(map)));
    });
    return study;
}

MappedStudy study_on_disk(const StudyPlan& plan, const std::filesystem::path& path, const Progress& progress) {
    ResultFolder folder(path);
    DiskStore store(path);
    plan.trace(store, progress);
    MappedStudy study{write_study(plan, store, folder, progress)};
    folder.commit();
    store.remove_unused();
    for (std::size_t i = 0; i < plan.size(); ++i) study.maps.push_back(published(plan.load(i, store)));
    return study;
}

}  // namespace

Simulation::Simulation(Scene scene) : scene_(std::make_shared<const Scene>(std::move(scene))) {}

const Scene& description_of(const Simulation& simulation) { return *simulation.scene_; }

Simulation Simulation::read(const std::filesystem::path& file, const ExternalModels& models) {
    return Simulation(read_scene(file, models));
}

Simulation Simulation::parse(std::string yaml, const std::filesystem::path& file, const ExternalModels& models) {
    return Simulation(parse_scene(std::move(yaml), file, models));
}

double Simulation::frequency() const { return scene_->frequency; }

std::vector<MountedTile> Simulation::tiles() const {
    std::vector<MountedTile> all;
    for (const Tile& tile : scene_->tiles) all.push_back({tile.name, tile.position, tile.frame, tile.surface});
    return all;
}

const Messages& Simulation::warnings() const { return scene_->warnings; }

Messages Simulation::check() const { return check_scene(*scene_); }

LinkResults Simulation::links(int response_points, const Progress& progress) const {
    return compute_links(*scene_, progress, response_points);
}

CoverageMap Simulation::map(const Progress& progress) const { return published(compute_map(*scene_, progress)); }

MappedStudy Simulation::study(const std::filesystem::path& folder, const Progress& progress) const {
    const StudyPlan plan(*scene_);
    return folder.empty() ? study_in_memory(plan, progress) : study_on_disk(plan, folder, progress);
}

}  // namespace risray
