#include "scene/maps/previews.hpp"

#include "scene/checks/validity.hpp"
#include "scene/maps/maps.hpp"

namespace risray {
namespace {

struct Preview {
    double cells;
    double tolerance_db;
};

Scene rough_copy(Scene scene, int stride, double tolerance_db) {
    scene.map = coarsened(*scene.map, stride);
    scene.map->samples = 1;
    scene.propagation.tolerance_db = std::max(scene.propagation.tolerance_db, tolerance_db);
    return scene;
}

}  // namespace

void for_each_preview(const Scene& scene, const Progress& progress,
                      const std::function<void(const Scene&, PowerMap)>& show) {
    require_map(scene);
    const MapGrid& grid = *scene.map;
    for (const auto [cells, tolerance_db] : {Preview{1000, 4}, Preview{16'000, 1.5}}) {
        const auto stride = static_cast<int>(std::round(std::sqrt(static_cast<double>(grid.cell_count()) / cells)));
        if (stride < 2) return;
        const Scene rough = rough_copy(scene, stride, tolerance_db);
        PowerMap map;
        try {
            map = compute_map(rough,
                              [&](const std::string& stage, double share) { progress("rough map: " + stage, share); });
        } catch (const InputError&) {
            continue;  // its cells have missed a narrow area; the full map reports any true fault
        }
        show(rough, std::move(map));
    }
}

}  // namespace risray
