// Where the model does not hold.
#pragma once

#include "scene/description/scene.hpp"

namespace risray {

/// Whether a point is on a side that the tile sends to, and nearer than its model allows.
bool too_near(const Tile& tile, const Vec3& point);

/// Whether two antennas are in each other's reactive near field, where rays mean nothing.
bool too_near(const Device& transmitter, const Vec3& point, double wavelength);

/// Adds a warning for each of `devices` that is too near to a tile.
void warn_if_near_tiles(const Scene& scene, const std::vector<Device>& devices, Messages& warnings);

/// Whether a result above the floor has twice the error that was asked for.
bool misses_the_tolerance(const Scene& scene, double power_dbm, double error_db);

inline constexpr const char* advice_on_errors = "a smaller 'tolerance' launches more rays and keeps more paths exact";

/// Throws InputError if `list`, the scene's section `key`, is empty.
void require_devices(const Scene& scene, const std::vector<Device>& list, const std::string& key);

/// Throws InputError if a response of so many frequencies cannot be had.
void require_a_band(const Scene& scene, int points);
/// From the carrier to one of those; Hz.
inline double band_offset(const Scene& scene, int point, int points) {
    return points > 1 ? *scene.bandwidth * (point / (points - 1.0) - 0.5) : 0;
}

/// Throws InputError if the scene has no map or no transmitter.
void require_map(const Scene& scene);

std::vector<Vec3> positions(const std::vector<Device>& devices);

}  // namespace risray
