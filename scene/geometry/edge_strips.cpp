#include "scene/geometry/edge_strips.hpp"

#include <numeric>

namespace risray {
namespace {

double strip_area(const Pane& pane, const Wedge& wedge, int face, double width) {
    const double angle = face * wedge.opening;
    const Vec3 inwards = std::cos(angle) * wedge.frame.x + std::sin(angle) * wedge.frame.y;
    Convex<Vec3> strip(pane.corners.begin(), pane.corners.end());
    for (const Plane& bound :
         {Plane::through(wedge.start, wedge.frame.z), Plane::through(wedge.at(wedge.length), -wedge.frame.z),
          Plane::through(wedge.start, -inwards).raised(-width)}) {
        if (!clip(strip, bound)) return 0;
    }
    return length(area_vector(view(strip)));
}

}  // namespace

EdgeStrips::EdgeStrips(const World& world, std::span<const Wedge> wedges, double wavelength)
    : starts_(world.panes().size() + 1), widths_(wedges.size()) {
    const auto has_strips = [](const Wedge& wedge) { return !wedge.is_smooth && !wedge.is_gentle(); };
    for (const Wedge& wedge : wedges) {
        for (const Index pane : wedge.panes) starts_[pane] += has_strips(wedge) ? 1 : 0;
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    strips_.resize(starts_.back());
    for (Index number = 0; number < wedges.size(); ++number) {
        const Wedge& wedge = wedges[number];
        if (!has_strips(wedge)) continue;
        // Wide enough to catch more than the edge scatters, and narrow enough to be lit as the edge is.
        const double width = std::min(std::max(wedge.length / 16, 8 * wavelength), std::max(1.0, 4 * wavelength));
        for (const int face : {0, 1}) {
            widths_[number][face] = strip_area(world.panes()[wedge.panes[face]], wedge, face, width) / wedge.length;
            strips_[--starts_[wedge.panes[face]]] = {number,
                                                     face,
                                                     in_single_precision(wedge.start),
                                                     in_single_precision(wedge.frame.z),
                                                     static_cast<float>(wedge.length),
                                                     static_cast<float>(square(width))};
        }
    }
}

}  // namespace risray
