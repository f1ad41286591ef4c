#pragma once

#include "plugin/vectors.hpp"

namespace risray {

/// Azimuth from +x towards +y, and elevation above the horizon.
inline double azimuth_deg(const Vec3& direction) { return degrees(std::atan2(direction.y, direction.x)); }
inline double elevation_deg(const Vec3& direction) { return degrees(std::atan2(direction.z, length(direction.xy()))); }

}  // namespace risray
