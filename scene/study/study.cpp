#include "scene/study/study.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "scene/coverage/inspection.hpp"
#include "scene/coverage/validity.hpp"
#include "scene/description/fingerprint.hpp"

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
    if (!scene.study || scene.study->entries.empty()) {
        throw InputError(scene.where,
                         "the scene has no variants to study; add some, as in study: {profiles: [none, optimal]}");
    }
    return *scene.study;
}

StudyCase study_case(const Scene& scene, std::size_t index) {
    const StudyEntry& entry = study_of(scene).entries.at(index);
    try {
        StudyCase built{entry.scene ? std::make_shared<const Scene>(entry.scene())
                                    : std::shared_ptr<const Scene>(&scene, [](const Scene*) {})};
        require_map(*built.scene);
        auto [tiles, digest] = entry.tiles(*built.scene);
        built.variant = {entry.name, std::move(tiles)};
        built.setting = built.scene->setting_digest;
        built.key = Fingerprint().add(built.setting).add(built.scene->tiles_digest).add(digest).text();
        for (const std::string& line : built.scene->warnings.lines()) {
            if (std::ranges::count(scene.warnings.lines(), line) == 0) built.warnings.add(line);
        }
        return built;
    } catch (const InputError& error) {
        throw InputError(fmt::format("{} (variant {})", error.what(), entry.name));
    }
}

void trace_together(const StudyPlan& plan, std::span<const std::size_t> indices, MapStore& store,
                    const Progress& progress, const Team& team) {
    std::shared_ptr<const Scene> setting;
    std::vector<Variant> variants;
    std::vector<std::string> keys;
    for (const std::size_t index : indices) {
        StudyCase built = plan.build(index);
        if (!setting) setting = built.scene;
        variants.push_back(std::move(built.variant));
        keys.push_back(built.key);
    }
    const std::string label = fmt::format("{}{}: ", variants[0].name,
                                          variants.size() > 1 ? fmt::format(" and {} more", variants.size() - 1) : "");
    const std::vector<PowerMap> maps = compute_maps(
        *setting, variants, [&](const std::string& stage, double share) { progress(label + stage, share); }, team);
    for (std::size_t i = 0; team.leads() && i < maps.size(); ++i) store.save(keys[i], maps[i]);
}

}  // namespace

std::unique_ptr<MapStore> memory_store() { return std::make_unique<MemoryStore>(); }

Messages check_scene(const Scene& scene) {
    Messages warnings = inspect(scene);
    std::string errors;
    for (std::size_t i = 0; scene.study && i < scene.study->entries.size(); ++i) {
        if (scene.placement && scene.tiles.empty()) break;  // the study is for the tiles that are yet to be placed
        try {
            warnings.add(study_case(scene, i).warnings);
        } catch (const InputError& error) {
            errors += (errors.empty() ? "" : "\n") + std::string(error.what());
        }
    }
    if (!errors.empty()) throw InputError(errors);
    return warnings;
}

StudyPlan::StudyPlan(const Scene& scene) : scene_(scene) {
    for (std::size_t i = 0; i < study_of(scene).entries.size(); ++i) {
        const StudyCase built = study_case(scene, i);
        entries_.push_back({built.key, built.setting, *built.scene->map});
        if (i < max_kept_variants && built.scene.get() == &scene) entries_.back().kept = built;
    }
}

StudyCase StudyPlan::build(std::size_t index) const {
    const Entry& entry = entries_.at(index);
    StudyCase built = entry.kept ? *entry.kept : study_case(scene_, index);
    if (built.key != entry.key) throw std::runtime_error("an input changed while the study ran; run it again");
    return built;
}

PowerMap StudyPlan::load(std::size_t index, const MapStore& store) const {
    return store.load(entries_.at(index).key, entries_[index].grid);
}

std::size_t StudyPlan::trace(MapStore& store, const Progress& progress, const Team& team) const {
    std::vector<float> finished;  // as the leader sees it
    for (const Entry& entry : entries_) finished.push_back(team.leads() && store.has(entry.key) ? 1 : 0);
    team.merge(finished);
    const std::size_t reused = std::ranges::count(finished, 1);

    for (std::size_t first = 0; first < size(); ++first) {
        const std::size_t room =
            std::clamp<std::size_t>(max_cells_per_pass / entries_[first].grid.cell_count(), 1, max_variants_per_pass);
        std::vector<std::size_t> together;
        for (std::size_t i = first; finished[first] == 0 && i < size() && together.size() < room; ++i) {
            if (finished[i] == 0 && entries_[i].setting == entries_[first].setting) together.push_back(i);
        }
        if (!together.empty()) trace_together(*this, together, store, progress, team);
        for (const std::size_t i : together) finished[i] = 1;
    }
    return reused;
}

}  // namespace risray
