#include "scene/geometry/panes.hpp"

#include <tuple>

namespace risray {
namespace {

constexpr std::size_t max_corners = 8;

using EdgeKey = std::tuple<double, double, double, double, double, double>;

// The same for both directions.
EdgeKey edge_key(const Vec3& a, const Vec3& b) {
    return std::min(EdgeKey{a.x, a.y, a.z, b.x, b.y, b.z}, EdgeKey{b.x, b.y, b.z, a.x, a.y, a.z});
}

bool is_sliver(const Triangle& t) {
    const double longest = std::max({length(t[1] - t[0]), length(t[2] - t[1]), length(t[0] - t[2])});
    return !(2 * length(area_vector(t)) > tolerance::sliver * longest);
}

// Whether `tip` can go between corner i and the next without bending the polygon or denting it.
bool fits(const Convex<Vec3>& polygon, const Plane& plane, std::size_t i, const Vec3& tip) {
    const auto corner = [&](std::size_t at) { return polygon[at % polygon.size()]; };
    const auto turn = [&](const Vec3& a, const Vec3& b, const Vec3& c) {
        return dot(cross(unit(b - a), c - b), plane.normal);
    };
    return std::abs(plane.height(tip)) <= 2 * tolerance::hair && turn(corner(i), tip, corner(i + 1)) > 0 &&
           turn(corner(i + polygon.size() - 1), corner(i), tip) >= -tolerance::rounding &&
           turn(tip, corner(i + 1), corner(i + 2)) >= -tolerance::rounding;
}

}  // namespace

std::vector<Convex<Vec3>> merge_triangles(std::span<const Triangle> triangles, const Vec3& shift) {
    struct Side {
        EdgeKey key;
        std::size_t triangle;
        int opposite;
    };
    std::vector<Side> sides;
    std::vector<bool> used(triangles.size());
    for (std::size_t t = 0; t < triangles.size(); ++t) {
        used[t] = is_sliver(triangles[t]);
        for (int i = 0; i < 3; ++i)
            sides.push_back({edge_key(triangles[t][i], triangles[t][(i + 1) % 3]), t, (i + 2) % 3});
    }
    std::ranges::stable_sort(sides, {}, &Side::key);

    const auto grow = [&](Convex<Vec3>& polygon, const Plane& plane, std::size_t i) {
        const EdgeKey key = edge_key(polygon[i], polygon[(i + 1) % polygon.size()]);
        for (const Side& side : std::ranges::equal_range(sides, key, {}, &Side::key)) {
            const Vec3& tip = triangles[side.triangle][side.opposite];
            if (used[side.triangle] || !fits(polygon, plane, i, tip)) continue;
            used[side.triangle] = true;
            polygon.insert(polygon.begin() + static_cast<std::ptrdiff_t>(i) + 1, tip);
            return true;
        }
        return false;
    };

    std::vector<Convex<Vec3>> polygons;
    for (std::size_t t = 0; t < triangles.size(); ++t) {
        if (used[t]) continue;
        used[t] = true;
        Convex<Vec3> polygon(triangles[t].begin(), triangles[t].end());
        const Plane plane = Plane::through(polygon[0], unit(area_vector(triangles[t])));
        for (std::size_t i = 0; i < polygon.size() && polygon.size() < max_corners;) {
            if (!grow(polygon, plane, i)) ++i;
        }
        for (Vec3& corner : polygon) corner += shift;
        polygons.push_back(std::move(polygon));
    }
    return polygons;
}

}  // namespace risray
