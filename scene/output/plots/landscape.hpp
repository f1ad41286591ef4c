#pragma once

#include "scene/output/plots/floor_plan.hpp"

namespace risray {

/// Where a scene is cut for a plan.
struct PlanCut {
    double height;
    GroundLevel ground;  ///< empty if the height is a z
};

/// At the map's height, or else that of a person.
PlanCut plan_cut(const Scene& scene);

/// Vegetation in green, and the terrain's contours. Returns the height between those, or 0 without any; m.
double draw_landscape(Canvas& canvas, const Axes& axes, const Scene& scene);

inline constexpr Colour vegetation_colour = 0xCFE6C0;
inline constexpr Colour contour_colour = 0xB89B72;

}  // namespace risray
