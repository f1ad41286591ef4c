// What is indoors, and which cells a map's statistics are about.
#pragma once

#include <atomic>

#include "scene/paths/site.hpp"
#include "scene/results/power_map.hpp"

namespace risray {

/// Points are in the scene's coordinates. Any thread may ask.
class Roofs {
public:
    Roofs(const Scene& scene, const Site& site);

    /// The building that a point is in, or null.
    const Object* over(const Vec3& point) const;

private:
    enum class Walls : std::uint8_t { unknown, all_round, missing };

    bool shelters(Index pane, const Vec3& point) const;
    bool is_walled_in(const Vec3& point) const;

    const Scene& scene_;
    const Site& site_;
    mutable std::vector<std::atomic<Walls>> walls_under_;  // by pane; empty if the scene has no buildings
};

/// From the geometry alone, so that no choice of cell can change it. The scene must have a map.
Counting counting_of(const Scene& scene, const Roofs& roofs);
Counting counting_of(const Scene& scene);

}  // namespace risray
