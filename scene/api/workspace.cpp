#include "scene/api/workspace.hpp"

#include <fmt/core.h>

#include <utility>

#include "scene/api/published_map.hpp"
#include "scene/description/limits.hpp"
#include "scene/links/links.hpp"
#include "scene/maps/previews.hpp"
#include "scene/parallel.hpp"
#include "scene/reading/context.hpp"
#include "scene/reading/device_edits.hpp"
#include "scene/trace_cache.hpp"

namespace risray {

struct Workspace::State {
    std::shared_ptr<void> kept;
    std::mutex editing;  // held while an edit is read
    std::mutex mutex;
    Simulation now;
    std::stop_source stop;

    Simulation simulation() {
        const std::lock_guard lock(mutex);
        return now;
    }

    void apply(const SceneFile::Edit& edit) {
        const std::lock_guard one_at_a_time(editing);
        auto file = std::make_shared<const SceneFile>(simulation().file_->edited(edit));
        const std::lock_guard lock(mutex);
        now.file_.swap(file);
    }

    template <class Question>
    auto ask(Question question) {
        std::unique_lock lock(mutex);
        const Simulation asked = now;
        const CancellationScope scope(stop.get_token());
        lock.unlock();
        return question(asked);
    }
};

Workspace::Workspace(const Simulation& start)
    : state_(new State{.kept = start.file_->scene().cache->keep(TraceCache::usual_bytes), .now = start}) {}

Workspace::~Workspace() = default;

Simulation Workspace::simulation() const { return state_->simulation(); }

std::string Workspace::text() const { return simulation().file_->text(); }

void Workspace::move(const std::string& name, const Vec3& position) { state_->apply(edits::move(name, position)); }

void Workspace::turn(const std::string& name, const Vec3& direction) { state_->apply(edits::turn(name, direction)); }

void Workspace::set_power(const std::string& transmitter, double dbm) {
    state_->apply(edits::set_power(transmitter, dbm));
}

void Workspace::set_profile(const std::string& tile, const std::string& yaml) {
    state_->apply(edits::set_profile(tile, yaml));
}

void Workspace::set_states(const std::string& tile, const std::vector<std::vector<int>>& rows) {
    state_->apply(edits::set_states(tile, rows));
}

// The kinds are in the order of the sections.
void Workspace::add(Kind kind, const std::string& name, const Vec3& position, const std::string& yaml) {
    state_->apply(edits::add(named_sections.at(static_cast<std::size_t>(kind)).first, name, position, yaml));
}

void Workspace::remove(const std::string& name) { state_->apply(edits::remove(name)); }

CoverageMap Workspace::map(const std::function<void(CoverageMap)>& show, const Progress& progress) const {
    return state_->ask([&](const Simulation& asked) {
        if (show) {
            for_each_preview(asked.file_->scene(), progress, [&](const Scene& rough, PowerMap map) {
                MapSummary summary = summary_of(map, rough);
                show(published(std::move(map), std::move(summary)));
            });
        }
        return asked.map(progress);
    });
}

LinkResults Workspace::links(const Progress& progress) const {
    return state_->ask([&](const Simulation& asked) { return asked.links(0, progress); });
}

LinkResults Workspace::links_at(std::span<const Vec3> points, const Progress& progress) const {
    return state_->ask([&](const Simulation& asked) {
        Scene scene = asked.file_->scene();
        const Antenna antenna = scene.roaming_antenna();
        scene.receivers.clear();
        for (const Vec3& point : points) {
            const std::string name = fmt::format("point{}", scene.receivers.size() + 1);
            if (!(length(point) <= limits::coordinate)) throw InputError(name + " is not finite, or lies too far away");
            scene.receivers.push_back({name, scene.where, point, antenna});
        }
        return compute_links(scene, progress);
    });
}

void Workspace::cancel() {
    const std::lock_guard lock(state_->mutex);
    std::exchange(state_->stop, {}).request_stop();
}

}  // namespace risray
