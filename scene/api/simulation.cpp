#include "scene/api/simulation.hpp"

#include <algorithm>

#include "scene/api/published_map.hpp"
#include "scene/channels/channel.hpp"
#include "scene/channels/routes.hpp"
#include "scene/links/impulse_response.hpp"
#include "scene/maps/maps.hpp"
#include "scene/output/bistatic_files.hpp"
#include "scene/output/calibration_files.hpp"
#include "scene/output/channel_files.hpp"
#include "scene/output/design_files.hpp"
#include "scene/output/files.hpp"
#include "scene/output/placement_files.hpp"
#include "scene/output/scene_text.hpp"
#include "scene/output/study_files.hpp"
#include "scene/output/sweep_files.hpp"
#include "scene/patterns/designs.hpp"
#include "scene/patterns/far_fields.hpp"
#include "scene/patterns/sweeps.hpp"
#include "scene/results/statistics.hpp"
#include "scene/study/disk_store.hpp"
#include "scene/study/range.hpp"
#include "scene/trace_cache.hpp"

namespace risray {
namespace {

namespace fs = std::filesystem;

/// A folder if one is wanted. It is opened before the long work, so that one that cannot be written fails at once.
class Output {
public:
    explicit Output(const fs::path& path, const Team& team = {}) {
        if (!path.empty() && team.leads()) folder_.emplace(path);
    }

    ResultFolder* folder() { return folder_ ? &*folder_ : nullptr; }

    void write(const std::function<void(ResultFolder&)>& files) {
        if (!folder_) return;
        files(*folder_);
        folder_->commit();
    }

private:
    std::optional<ResultFolder> folder_;
};

}  // namespace

Simulation::Simulation(SceneFile file) : file_(std::make_shared<const SceneFile>(std::move(file))) {}

Simulation Simulation::read(const fs::path& file, const ExternalModels& models) {
    return Simulation(SceneFile::read(file, models));
}

Simulation Simulation::parse(std::string yaml, const fs::path& file, const ExternalModels& models) {
    return Simulation(SceneFile::parse(std::move(yaml), file, models));
}

Simulation Simulation::shared_by(Team team) const {
    Simulation shared = *this;
    shared.team_ = std::move(team);
    return shared;
}

double Simulation::frequency() const { return file_->scene().frequency; }

std::vector<MountedTile> Simulation::tiles() const {
    return {file_->scene().tiles.begin(), file_->scene().tiles.end()};
}

std::string Simulation::description() const { return to_text(file_->scene()); }

const Messages& Simulation::warnings() const { return file_->scene().warnings; }

Messages Simulation::check(const fs::path& folder) const {
    Output output(folder, team_);
    Messages slips = check_scene(*file_);
    output.write([&](ResultFolder& to) { write_plan(file_->scene(), to); });
    return slips;
}

LinkResults Simulation::links(int response_points, const Progress& progress, const LinkFiles& files) const {
    Output output(files.folder, team_);
    LinkResults results = compute_links(file_->scene(), progress, response_points);
    output.write([&](ResultFolder& to) {
        write_links(results, warnings(), to);
        if (files.impulse_response) write_impulse_response(impulse_response(results), to);
    });
    return results;
}

LinkResults Simulation::link_totals(const Progress& progress) const {
    return compute_links(file_->scene(), progress, 0, false);
}

ImpulseResponse Simulation::impulse_response(const LinkResults& results) const {
    return risray::impulse_response(file_->scene(), results);
}

Channel Simulation::channel(const ChannelRequest& request, const fs::path& folder, const Progress& progress) const {
    Output output(folder, team_);
    Channel channel = compute_channel(file_->scene(), request, progress);
    output.write([&](ResultFolder& to) { write_channel(channel, warnings(), to); });
    return channel;
}

RouteResults Simulation::routes(const fs::path& folder, const Progress& progress) const {
    Output output(folder, team_);
    RouteResults results = compute_routes(file_->scene(), progress);
    output.write([&](ResultFolder& to) { write_routes(results, warnings(), to); });
    return results;
}

CoverageMap Simulation::map(const Progress& progress, const MapFiles& files) const {
    const Scene& scene = file_->scene();
    require_layers(scene, files.plots);
    Output output(files.folder, team_);
    PowerMap map = compute_map(scene, progress, team_);
    MapSummary summary = summary_of(map, scene);
    output.write([&](ResultFolder& to) { write_map(scene, map, summary, files, to); });
    return published(std::move(map), std::move(summary));
}

MappedStudy Simulation::study(const fs::path& folder, const Progress& progress, bool with_maps) const {
    Output output(folder, team_);
    const auto kept = file_->scene().cache->keep(TraceCache::usual_bytes);
    const StudyPlan plan(*file_);
    const std::unique_ptr<MapStore> store = folder.empty() ? memory_store() : std::make_unique<DiskStore>(folder);
    MappedStudy study{.reused = plan.trace(*store, progress, team_)};
    if (!team_.leads()) return study;

    std::optional<StudyWriter> writer;
    if (output.folder() != nullptr) writer.emplace(plan, *store, *output.folder(), progress);
    study.maps.resize(with_maps ? plan.size() * plan.floors() : 0);
    study.results = compare_variants(plan, *store, [&](ComparedMap compared) {
        MapSummary summary = summary_of(compared.map, *compared.scene);
        if (writer) writer->add(compared, summary);
        if (with_maps)
            study.maps[compared.floor * plan.size() + compared.index] =
                published(std::move(compared.map), std::move(summary));
    });
    add_ranges(plan, *store, study.results, progress);
    output.write([&](ResultFolder& /*the writer's*/) { writer->finish(study.results); });
    store->remove_unused();
    return study;
}

PlacementResults Simulation::place(const fs::path& folder, const Progress& progress, bool exhaustive) const {
    Output output(folder, team_);
    const auto kept = file_->scene().cache->keep(TraceCache::usual_bytes);
    PlacedScene placed = place_devices(*file_, exhaustive, progress, team_);
    placed.results.scene_text = placed.file.text_for(folder);
    output.write([&](ResultFolder& to) { write_placement(placed, warnings(), to); });
    return std::move(placed.results);
}

CalibrationResults Simulation::calibrate(const CalibrationRequest& request, const fs::path& folder,
                                         const Progress& progress) const {
    Output output(folder, team_);
    const auto kept = file_->scene().cache->keep(0);  // each trace has other walls or antennas
    CalibratedScene calibrated = calibrate_scene(*file_, request, progress);
    calibrated.results.scene_text = calibrated.file.text_for(folder);
    output.write([&](ResultFolder& to) { write_calibration(calibrated, warnings(), to); });
    return std::move(calibrated.results);
}

PatternResults Simulation::patterns(const PatternRequest& request, const PatternFiles& files) const {
    Output output(files.folder, team_);
    PatternResults results = compute_patterns(file_->scene(), request);
    add_balances(file_->scene(), results);
    output.write([&](ResultFolder& to) {
        write_patterns(results, warnings(), to);
        if (files.table || !files.table_incidences_deg.empty())
            write_bistatic_tables(file_->scene(), results, files.table_incidences_deg, to);
    });
    return results;
}

SweepResults Simulation::sweep(const SweepRequest& request, const fs::path& folder, const Progress& progress) const {
    Output output(folder, team_);
    SweepResults results = compute_sweep(file_->scene(), request, progress);
    output.write([&](ResultFolder& to) { write_sweep(results, to); });
    return results;
}

DesignResults Simulation::design(const fs::path& folder, const Progress& progress) const {
    Output output(folder, team_);
    DesignResults results = compute_designs(file_->scene(), progress);
    output.write([&](ResultFolder& to) { write_designs(results, warnings(), to); });
    return results;
}

std::vector<MountedTile> Simulation::designs(const fs::path& folder) const {
    std::vector<MountedTile> designed;
    for (const DesignedTile& passive : design(folder).passive) designed.push_back(passive.tile);
    return designed;
}

FarFields Simulation::far_fields(std::size_t tile, std::span<const Vec3> incident, std::span<const Vec3> outgoing,
                                 const Progress& progress) const {
    return compute_far_fields(file_->scene().tiles.at(tile), incident, outgoing, progress);
}

}  // namespace risray
