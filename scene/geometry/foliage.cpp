#include "scene/geometry/foliage.hpp"

namespace risray {

double depth_within(const Stretches& stretches, double distance) {
    double depth = 0;
    for (const auto [from, to] : stretches) depth += std::max(0.0, std::min(to, distance) - from);
    return depth;
}

Foliage::Foliage(const std::vector<Canopy>& canopies, const Vec3& origin) {
    std::vector<Box> boxes;
    for (const Canopy& canopy : canopies) {
        for (Triangle base : canopy.base) {
            for (Vec3& corner : base) corner = corner - origin;
            if (area_vector(base).z < 0) std::swap(base[1], base[2]);
            if (!(area_vector(base).z > tolerance::contact)) continue;
            const Vec3 up = unit(area_vector(base));
            const Vec3 rise{0, 0, canopy.depth};
            const auto side = [&](int i) {
                return Plane::through(base[i], unit(cross(rise, base[(i + 1) % 3] - base[i])));
            };
            prisms_.push_back(
                {Plane::through(base[0], up), Plane::through(base[0] + rise, -up), side(0), side(1), side(2)});
            boxes.push_back(Box::around(base));
            boxes.back().high += rise;
        }
    }
    tree_ = BoxTree::of_boxes(boxes);
}

Stretches Foliage::along(const Vec3& from, const Vec3& direction, double distance) const {
    const auto is_entered = [&](const Box& box) { return box.is_met(from, direction, {0, distance}); };
    SmallVector<Span, 16> found;
    tree_.for_each(from, is_entered, [&](Index prism) {
        Span span{0, distance};
        for (const Plane& side : prisms_[prism])
            span = span_between(span, side.height(from), dot(side.normal, direction), 0, infinity);
        if (span.from < span.to) found.push_back(span);
    });
    std::ranges::sort(found, {}, &Span::from);
    Stretches stretches;
    for (const Span& span : found) {
        if (stretches.empty() || span.from > stretches.back().to + tolerance::contact) stretches.push_back(span);
        stretches.back().to = std::max(stretches.back().to, span.to);
    }
    return stretches;
}

}  // namespace risray
