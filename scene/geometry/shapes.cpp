#include "scene/geometry/shapes.hpp"

namespace risray {

double signed_area(std::span<const Vec2> polygon) {
    double twice = 0;
    for (std::size_t i = 2; i < polygon.size(); ++i)
        twice += cross(polygon[i - 1] - polygon[0], polygon[i] - polygon[0]);
    return twice / 2;
}

Vec3 area_vector(std::span<const Vec3> polygon) {
    Vec3 twice;
    for (std::size_t i = 2; i < polygon.size(); ++i)
        twice += cross(polygon[i - 1] - polygon[0], polygon[i] - polygon[0]);
    return twice / 2;
}

// Andrew's monotone chain. It runs millions of times for a city, so it avoids the heap.
Convex<Vec2> convex_hull(std::vector<Vec2>& points) {
    std::ranges::sort(points, [](Vec2 a, Vec2 b) { return a.x < b.x || (a.x == b.x && a.y < b.y); });
    Convex<Vec2> hull;
    for (int chain = 0; chain < 2; ++chain) {
        const std::size_t start = hull.size();
        for (const Vec2 point : points) {
            while (hull.size() >= start + 2 && cross(hull.back() - hull.end()[-2], point - hull.back()) <= 0)
                hull.pop_back();
            hull.push_back(point);
        }
        hull.pop_back();
        std::ranges::reverse(points);
    }
    for (std::size_t i = 0; i < hull.size() && hull.size() > 3;) {
        const Vec2 before = hull[(i + hull.size() - 1) % hull.size()];
        const Vec2 chord = hull[(i + 1) % hull.size()] - before;
        if (square(cross(hull[i] - before, chord)) <= square(tolerance::hair) * dot(chord, chord)) {
            hull.erase(hull.begin() + static_cast<std::ptrdiff_t>(i));
        } else {
            ++i;
        }
    }
    return hull;
}

}  // namespace risray
