// tracing_bench SCENE prints the seconds that its map takes to trace, without reading the scene or drawing the map.
//   --stages  The processor's seconds in each stage follow. A stage includes what it waits for before it reports.
//   --casts   Instead, the seconds that one thread takes only to find where a launched ray ends.
//   --edits   Instead, a workspace's seconds after edits to its first tile.
//   --clicks  Instead, a workspace's seconds for a link to one point of Munich's square, and then to another.
//   --cancels Instead, the most seconds that a workspace takes to stop.
#include <chrono>
#include <cstdio>
#include <ctime>
#include <future>
#include <mutex>
#include "scene/api/workspace.hpp"
#include "scene/maps/maps.hpp"
#include "scene/paths/path_finder.hpp"
#include "scene/reading/scene_file.hpp"
#include "scene/remainder/mast_rays.hpp"
#include "scene/tallies/tally.hpp"

using namespace risray;

namespace {

class Stopwatch {
public:
    double seconds() const { return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count(); }

private:
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

class StageClock {
public:
    void tick(const std::string& stage) {
        const std::lock_guard lock(mutex_);
        const std::clock_t now = std::clock();
        ticks_[stage.substr(0, stage.find_first_of("0123456789("))] += now - last_;
        last_ = now;
    }

    void print() const {
        for (const auto& [stage, ticks] : ticks_)
            std::printf("%8.2f  %s\n", static_cast<double>(ticks) / CLOCKS_PER_SEC, stage.c_str());
    }

private:
    std::mutex mutex_;
    std::clock_t last_ = 0;
    std::map<std::string, std::clock_t> ticks_;
};

void time_the_map(const char* file, bool by_stage) {
    StageClock stages;
    const SceneFile read = SceneFile::read(file);
    stages.tick("reading");
    const Stopwatch watch;
    compute_map(read.scene(), [&](const std::string& stage, double /*share*/) {
        if (by_stage) stages.tick(stage);
    });
    std::printf("%f\n", watch.seconds());
    if (by_stage) stages.print();
}

void time_casts(const Scene& scene) {
    const Site site(scene);
    const RandomWalk walk(Medium(site, scene.frequency));
    const Device& mast = scene.transmitters.at(0);
    const PathFinder paths(site, walk.medium().wall_loss(), {mast.position}, {mast.position}, no_progress);
    MastRays rays(site, mast.position, {&mast.antenna}, paths.exact_from_transmitter(0), paths.lit_by_transmitter(0),
                  1e-17);
    const Probes none(site, {});
    Tally tally({.probes = none, .medium = walk.medium(), .sort = [](const RayTree&, BatchTally&) {}}, {});
    Sampler sampler(walk, rays.guided(), 3e6, {}, [](double /*share*/) {});
    RayLog log;
    sampler.record(log, 1'000'000'000);
    while (!sampler.is_spent()) sampler.run_round(tally);
    const Stopwatch watch;
    double count = 0;
    for (const std::vector<RayTree>& batch : log.rounds.back().batches) {
        for (const RayTree& tree : batch) {
            for (const Ray& ray : tree.rays)
                count += site.rays.rough_hit(ray.from, ray.direction, ray.leaves).distance >= 0 ? 1 : 0;
        }
    }
    std::printf("%g\n", watch.seconds() / count);
}

void time_edits(const Simulation& start) {
    const Stopwatch fresh;
    start.map();
    std::printf("fresh %f\n", fresh.seconds());
    const MountedTile tile = start.tiles().at(0);
    {
        Workspace without_it(start);
        without_it.remove(tile.name);
        const Stopwatch bare;
        without_it.map();
        std::printf("bare %f\n", bare.seconds());
    }
    Workspace workspace(start);
    workspace.map([](const CoverageMap& /*rough*/) {});
    const Stopwatch moved;
    workspace.move(tile.name, tile.position + 0.1 * tile.frame.y);
    int pictures = 0;
    workspace.map([&](const CoverageMap& /*rough*/) { std::printf("picture%d %f\n", ++pictures, moved.seconds()); });
    const Stopwatch without_pictures;
    workspace.move(tile.name, tile.position + 0.2 * tile.frame.y);
    workspace.map();
    std::printf("finished %f\n", without_pictures.seconds());
    const Stopwatch other_profile;
    workspace.set_profile(tile.name, "metal");
    workspace.map();
    std::printf("metal %f\n", other_profile.seconds());
}

void time_clicks(const Simulation& start) {
    const Workspace workspace(start);
    for (const auto& [name, point] : {std::pair("first", Vec3{45, 90, 1.5}), std::pair("next", Vec3{50, 100, 1.5})}) {
        const Stopwatch watch;
        workspace.links_at(std::array{point});
        std::printf("%s %f\n", name, watch.seconds());
    }
}

// At moments that grow by half, until the map is done first.
void time_cancels(const char* file) {
    double longest = 0;
    for (std::chrono::duration<double> wait(0.01);; wait *= 1.5) {
        Workspace workspace(Simulation::read(file));
        const std::future<CoverageMap> map = std::async(std::launch::async, [&] { return workspace.map(); });
        if (map.wait_for(wait) == std::future_status::ready) break;
        const Stopwatch watch;
        workspace.cancel();
        map.wait();
        longest = std::max(longest, watch.seconds());
    }
    std::printf("cancel %f\n", longest);
}

}  // namespace

int main(int count, char** arguments) {
    const std::string mode = count == 3 ? arguments[2] : "";
    if (count == 2 || mode == "--stages")
        time_the_map(arguments[1], count == 3);
    else if (mode == "--casts")
        time_casts(SceneFile::read(arguments[1]).scene());
    else if (mode == "--edits")
        time_edits(Simulation::read(arguments[1]));
    else if (mode == "--clicks")
        time_clicks(Simulation::read(arguments[1]));
    else if (mode == "--cancels")
        time_cancels(arguments[1]);
    else
        return 2;
}
