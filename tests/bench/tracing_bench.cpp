// Prints the seconds that a scene's map takes to trace, without reading the scene or drawing the map.
#include <chrono>
#include <cstdio>

#include "scene/coverage/power_map.hpp"
#include "scene/reading/scene_file.hpp"

int main(int count, char** arguments) {
    if (count != 2) return 2;
    const risray::SceneFile file = risray::SceneFile::read(arguments[1]);
    const auto start = std::chrono::steady_clock::now();
    const risray::PowerMap map = risray::compute_map(file.scene());
    std::printf("%f\n", std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
}
