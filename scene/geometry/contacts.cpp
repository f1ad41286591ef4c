#include "scene/geometry/contacts.hpp"

namespace risray {

Rim Rim::of(const Pane& pane, std::size_t side) {
    const Vec3 way = pane.corners[(side + 1) % pane.corners.size()] - pane.corners[side];
    const Vec3 inwards = pane.sides[side].normal;
    return {pane.corners[side], {inwards, cross(unit(way), inwards), unit(way)}, risray::length(way)};
}

Span stretch_along(const Rim& rim, const Pane& pane, double gap) {
    constexpr double across_the_pane = 0.1;  // the sine of the angle between them
    if (std::abs(dot(pane.plane.normal, rim.frame.z)) > across_the_pane) return {};
    const double start = pane.plane.height(rim.start);
    const double end = pane.plane.height(rim.at(rim.length));
    if (std::min(start, end) > gap || std::max(start, end) < -gap) return {};
    const double alongside = std::clamp(2 * gap / rim.length, 0.01, across_the_pane);
    Span span{0, rim.length};
    for (const Plane& side : pane.sides) {
        const double rate = dot(side.normal, rim.frame.z);
        span = where_above(span, side.height(rim.start) + (std::abs(rate) < alongside ? gap : 0), rate);
    }
    const auto is_near = [&](double along) { return std::abs(pane.plane.height(rim.at(along))) <= gap; };
    return span.from < span.to && is_near(span.from) && is_near(span.to) ? span : Span{};
}

}  // namespace risray
