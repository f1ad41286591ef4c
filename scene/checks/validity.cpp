#include "scene/checks/validity.hpp"

#include <fmt/core.h>

#include "scene/results/noise.hpp"

namespace risray {

bool too_near(const Tile& tile, const Vec3& point) {
    const Vec3 local = tile.to_local(point);
    return (local.z > 0 || tile.transmits()) &&
           distance_to_tile(local, tile.size()) < tile.surface->summary().nearest_distance;
}

bool too_near(const Device& transmitter, const Vec3& point, double wavelength) {
    return length(point - transmitter.position) < wavelength;
}

void warn_if_near_tiles(const Scene& scene, const std::vector<Device>& devices, Messages& warnings) {
    for (const Device& device : devices) {
        for (const Tile& tile : scene.tiles) {
            if (!too_near(tile, device.position)) continue;
            warnings.add(device.where,
                         fmt::format("'{}' is within {:.3g} m of tile '{}', where the model does not hold, so the "
                                     "power by way of that tile may be far off; move them apart",
                                     device.name, tile.surface->summary().nearest_distance, tile.name));
        }
    }
}

bool misses_the_tolerance(const Scene& scene, double power_dbm, double error_db) {
    return error_db > 2 * scene.propagation.tolerance_db && power_dbm > floor_dbm(scene);
}

void require_devices(const Scene& scene, const std::vector<Device>& list, const std::string& key) {
    if (!list.empty()) return;
    throw InputError(scene.where,
                     fmt::format("the scene has no {0}; add one, as in {0}: [{{position: [0, 0, 2]}}]", key));
}

void require_a_band(const Scene& scene, int points) {
    if (points < 0 || points > 100'000) throw InputError("a response takes 0 to 100 000 frequencies");
    if (points > 0 && !scene.bandwidth)
        throw InputError(scene.where, "a frequency response needs a band; add one, as in bandwidth: 400 MHz");
}

void require_map(const Scene& scene) {
    if (!scene.map)
        throw InputError(scene.where,
                         "the scene has no map; add one, as in map: {area: [[0, 0], [20, 10]], cell: 0.1}");
    require_devices(scene, scene.transmitters, "transmitters");
}

std::vector<Vec3> positions(const std::vector<Device>& devices) {
    std::vector<Vec3> all;
    all.reserve(devices.size());
    for (const Device& device : devices) all.push_back(device.position);
    return all;
}

}  // namespace risray
