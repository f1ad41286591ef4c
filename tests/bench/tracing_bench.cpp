// Prints the seconds that a scene's map takes to trace, without reading the scene or drawing the map.
// With --stages, the processor's seconds in each stage follow. A stage includes what it waits for before it reports.
#include <chrono>
#include <cstdio>
#include <ctime>
#include <mutex>

#include "scene/coverage/power_map.hpp"
#include "scene/reading/scene_file.hpp"

namespace {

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

}  // namespace

int main(int count, char** arguments) {
    const bool by_stage = count == 3 && std::string(arguments[2]) == "--stages";
    if (count != 2 && !by_stage) return 2;
    StageClock stages;
    const risray::SceneFile file = risray::SceneFile::read(arguments[1]);
    stages.tick("reading");
    const auto start = std::chrono::steady_clock::now();
    const risray::PowerMap map = risray::compute_map(file.scene(), [&](const std::string& stage, double /*share*/) {
        if (by_stage) stages.tick(stage);
    });
    std::printf("%f\n", std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
    if (by_stage) stages.print();
}
