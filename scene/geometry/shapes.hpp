// Planes, boxes and convex polygons.
#pragma once

#include <algorithm>
#include <boost/container/small_vector.hpp>
#include <limits>
#include <span>
#include <vector>

#include "plugin/vectors.hpp"
#include "scene/geometry/tolerances.hpp"

namespace risray {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

template <class T, std::size_t inline_capacity>
using SmallVector = boost::container::small_vector<T, inline_capacity>;

/// A point moved by 0.1 micrometre. Round coordinates often put a path exactly through a corner or along a seam,
/// where it would be counted twice or leak through; after the nudge it falls on one side.
inline Vec3 nudged(const Vec3& point) { return point + tolerance::sliver * Vec3{0.3182, 0.5403, 0.7791}; }

using Float3 = Vector3<float>;

inline Vec3 in_double_precision(const Float3& v) { return {v.x, v.y, v.z}; }

inline Float3 in_single_precision(const Vec3& v) {
    return {static_cast<float>(v.x), static_cast<float>(v.y), static_cast<float>(v.z)};
}

/// Falls smoothly from 1 at `from` to 0 at `to`.
inline double fade(double value, double from, double to) {
    const double x = std::clamp((to - value) / (to - from), 0.0, 1.0);
    return x * x * (3 - 2 * x);
}

/// The field after the smallest rotation that takes the direction `from` to `to`.
inline CVec3 turned(const CVec3& field, const Vec3& from, const Vec3& to) {
    return field - dot(field, to) / std::max(1 + dot(from, to), tolerance::rounding) * (from + to);
}

/// As a half-space, the side that `normal` points to.
struct Plane {
    Vec3 normal;
    double offset = 0;

    static Plane through(const Vec3& point, const Vec3& normal) { return {normal, dot(normal, point)}; }

    double height(const Vec3& point) const { return dot(normal, point) - offset; }
    Vec3 mirror(const Vec3& point) const { return point - 2 * height(point) * normal; }
    Vec3 mirror_direction(const Vec3& direction) const { return direction - 2 * dot(normal, direction) * normal; }
    Plane flipped() const { return {-normal, -offset}; }
    Plane facing(const Vec3& point) const { return height(point) < 0 ? flipped() : *this; }
    Plane raised(double by) const { return {normal, offset + by}; }
};

/// A part of a segment, as shares of its length.
struct Span {
    double from = infinity;
    double to = -infinity;
};

/// The part of `span` on which height + distance * rate is not negative.
inline Span where_above(Span span, double height, double rate) {
    if (rate > 0) span.from = std::max(span.from, -height / rate);
    if (rate < 0) span.to = std::min(span.to, -height / rate);
    return rate == 0 && height < 0 ? Span{} : span;
}

/// The part of `span` on which start + distance * rate lies between `low` and `high`.
inline Span span_between(Span span, double start, double rate, double low, double high) {
    if (rate == 0) return start >= low && start <= high ? span : Span{};
    const double one = (low - start) / rate;
    const double other = (high - start) / rate;
    return {std::max(span.from, std::min(one, other)), std::min(span.to, std::max(one, other))};
}

struct Box {
    Vec3 low{infinity, infinity, infinity};
    Vec3 high{-infinity, -infinity, -infinity};

    static Box around(std::span<const Vec3> points) {
        Box box;
        for (const Vec3& point : points) box.add({point, point});
        return box;
    }

    void add(const Box& b) {
        low = {std::min(low.x, b.low.x), std::min(low.y, b.low.y), std::min(low.z, b.low.z)};
        high = {std::max(high.x, b.high.x), std::max(high.y, b.high.y), std::max(high.z, b.high.z)};
    }

    bool empty() const { return low.x > high.x; }
    Vec3 centre() const { return 0.5 * (low + high); }
    Vec3 half() const { return 0.5 * (high - low); }
    Box padded(double by) const { return {low - Vec3{by, by, by}, high + Vec3{by, by, by}}; }

    bool overlaps(const Box& b) const {
        return low.x <= b.high.x && b.low.x <= high.x && low.y <= b.high.y && b.low.y <= high.y && low.z <= b.high.z &&
               b.low.z <= high.z;
    }

    /// Whether `from` + t `step` lies in it for any t of the span.
    bool is_met(const Vec3& from, const Vec3& step, Span span) const {
        for (int axis = 0; axis < 3; ++axis) span = span_between(span, from[axis], step[axis], low[axis], high[axis]);
        return span.from <= span.to;
    }
};

/// How far a box with half-sides `half` extends from its centre along `normal`.
inline double reach(const Vec3& half, const Vec3& normal) {
    return half.x * std::abs(normal.x) + half.y * std::abs(normal.y) + half.z * std::abs(normal.z);
}

/// False only if the box is wholly outside one of the half-spaces.
inline bool may_overlap(const Box& box, std::span<const Plane> half_spaces) {
    const Vec3 centre = box.centre();
    const Vec3 half = box.half();
    return std::ranges::all_of(half_spaces,
                               [&](const Plane& p) { return p.height(centre) + reach(half, p.normal) >= 0; });
}

template <class Point>
using Convex = SmallVector<Point, 10>;

template <class T, std::size_t n>
std::span<const T> view(const SmallVector<T, n>& values) {
    return {values.data(), values.size()};
}

struct Sides {
    bool above = false;
    bool below = false;
};

/// Cuts a convex polygon where the linear function `height` changes sign. Corners within `margin` of zero go to
/// both parts. The parts are written only if there are corners on both sides; `below` may be null.
template <class Point, class Height>
Sides split(std::span<const Point> polygon, Height height, double margin, Convex<Point>& above,
            std::type_identity_t<Convex<Point>>* below = nullptr) {
    Sides sides;
    for (const Point& corner : polygon) {
        const double h = height(corner);
        sides.above |= h > margin;
        sides.below |= h < -margin;
    }
    if (!sides.above || !sides.below) return sides;
    above.clear();
    if (below != nullptr) below->clear();
    Point from = polygon.back();
    double before = height(from);
    for (const Point& to : polygon) {
        const double now = height(to);
        if ((before > margin && now < -margin) || (before < -margin && now > margin)) {
            above.push_back(from + before / (before - now) * (to - from));
            if (below != nullptr) below->push_back(above.back());
        }
        if (now >= -margin) above.push_back(to);
        if (now <= margin && below != nullptr) below->push_back(to);
        from = to;
        before = now;
    }
    return sides;
}

/// Keeps the part of `polygon` in the half-space. False if there is none.
inline bool clip(Convex<Vec3>& polygon, const Plane& half_space, double margin = 0) {
    Convex<Vec3> kept;
    const Sides sides = split(view(polygon), [&](const Vec3& p) { return half_space.height(p); }, margin, kept);
    if (sides.above && sides.below) polygon = kept;
    return sides.above;
}

/// Positive for a counter-clockwise polygon.
double signed_area(std::span<const Vec2> polygon);

/// Along the normal, with the polygon's area as its length.
Vec3 area_vector(std::span<const Vec3> polygon);

/// Counter-clockwise.
Convex<Vec2> convex_hull(std::vector<Vec2>& points);

/// A point inside a convex polygon.
template <class Point>
Point mean_corner(std::span<const Point> polygon) {
    Point sum;
    for (const Point& corner : polygon) sum += corner;
    return sum / static_cast<double>(polygon.size());
}

}  // namespace risray
