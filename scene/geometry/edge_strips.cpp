#include "scene/geometry/edge_strips.hpp"

#include <numeric>

namespace risray {
namespace {

double strip_area(const Pane& pane, const Wedge& wedge, int face) {
    const double angle = face * wedge.opening;
    const Vec3 inwards = std::cos(angle) * wedge.frame.x + std::sin(angle) * wedge.frame.y;
    Convex<Vec3> strip(pane.corners.begin(), pane.corners.end());
    for (const Plane& bound :
         {Plane::through(wedge.start, wedge.frame.z), Plane::through(wedge.at(wedge.length), -wedge.frame.z),
          Plane::through(wedge.start, -inwards).raised(-EdgeStrips::width(wedge))}) {
        if (!clip(strip, bound)) return 0;
    }
    return length(area_vector(view(strip)));
}

}  // namespace

EdgeStrips::EdgeStrips(const World& world, std::span<const Wedge> wedges)
    : strips_(2 * wedges.size()), starts_(world.panes().size() + 1) {
    for (const Wedge& wedge : wedges) {
        areas_.push_back(
            {strip_area(world.panes()[wedge.panes[0]], wedge, 0), strip_area(world.panes()[wedge.panes[1]], wedge, 1)});
        for (const Index pane : wedge.panes) starts_[pane] += wedge.is_smooth || wedge.is_gentle() ? 0 : 1;
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    for (Index wedge = 0; wedge < wedges.size(); ++wedge) {
        if (wedges[wedge].is_smooth || wedges[wedge].is_gentle()) continue;
        for (const int face : {0, 1}) strips_[--starts_[wedges[wedge].panes[face]]] = {wedge, face};
    }
}

}  // namespace risray
