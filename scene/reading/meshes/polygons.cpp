#include "scene/reading/meshes/polygons.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "scene/description/outline.hpp"

namespace risray {
namespace {

struct Side {
    Vec2 low, high;  // by y

    Vec2 at(double y) const {
        if (y == high.y) return high;
        return {low.x + (high.x - low.x) * (y - low.y) / (high.y - low.y), y};
    }
};

std::vector<Side> sloping_sides(const std::vector<Ring>& rings) {
    std::vector<Side> sides;
    for (const Ring& ring : rings) {
        for (std::size_t i = 0; i < ring.size(); ++i) {
            const Vec2 a = ring[i];
            const Vec2 b = ring[(i + 1) % ring.size()];
            if (a.y != b.y) sides.push_back(a.y < b.y ? Side{a, b} : Side{b, a});
        }
    }
    return sides;
}

// The pairs of sides that bound the inside at height y.
std::vector<std::pair<std::size_t, std::size_t>> spans_at(const std::vector<Side>& sides, double low, double high) {
    std::vector<std::size_t> crossing;
    for (std::size_t i = 0; i < sides.size(); ++i) {
        if (sides[i].low.y <= low && sides[i].high.y >= high) crossing.push_back(i);
    }
    std::ranges::sort(crossing, {}, [&](std::size_t i) { return sides[i].at(low).x + sides[i].at(high).x; });
    std::vector<std::pair<std::size_t, std::size_t>> spans;
    for (std::size_t i = 0; i + 1 < crossing.size(); i += 2) spans.emplace_back(crossing[i], crossing[i + 1]);
    return spans;
}

bool is_convex(const Ring& ring) {
    double turned = 0;
    for (std::size_t i = 0; i < ring.size(); ++i) {
        const Vec2 in = ring[(i + 1) % ring.size()] - ring[i];
        const Vec2 out = ring[(i + 2) % ring.size()] - ring[(i + 1) % ring.size()];
        turned += std::abs(std::atan2(cross(in, out), dot(in, out)));
    }
    return turned < 2 * pi + 1e-9;
}

}  // namespace

// A sweep along y that cuts the inside into trapezoids, each as tall as its two sides allow.
std::vector<std::array<Vec2, 3>> triangulate(const std::vector<Ring>& rings) {
    const std::vector<Side> sides = sloping_sides(rings);
    std::vector<double> levels;
    for (const Side& side : sides) levels.insert(levels.end(), {side.low.y, side.high.y});
    std::ranges::sort(levels);
    levels.erase(std::unique(levels.begin(), levels.end()), levels.end());

    std::vector<std::array<Vec2, 3>> triangles;
    std::map<std::pair<std::size_t, std::size_t>, double> open;  // to the level where each began
    for (std::size_t i = 0; i < levels.size(); ++i) {
        decltype(open) next;
        if (i + 1 < levels.size()) {
            for (const auto& span : spans_at(sides, levels[i], levels[i + 1])) {
                const auto carried = open.extract(span);
                next[span] = carried ? carried.mapped() : levels[i];
            }
        }
        for (const auto& [span, start] : open) {
            const Side& left = sides[span.first];
            const Side& right = sides[span.second];
            for (const std::array<Vec2, 3>& t : {std::array{left.at(start), right.at(start), right.at(levels[i])},
                                                 std::array{left.at(start), right.at(levels[i]), left.at(levels[i])}}) {
                if (cross(t[1] - t[0], t[2] - t[0]) != 0) triangles.push_back(t);
            }
        }
        open = std::move(next);
    }
    return triangles;
}

std::vector<Triangle> polygon_triangles(std::vector<Vec3> corners, bool strict) {
    constexpr double flatness = 1e-3;  // m
    corners.erase(std::unique(corners.begin(), corners.end()), corners.end());
    if (corners.size() > 1 && corners.front() == corners.back()) corners.pop_back();
    Vec3 normal;
    for (std::size_t i = 2; i < corners.size(); ++i)
        normal += cross(corners[i - 1] - corners[0], corners[i] - corners[0]);
    if (!(length(normal) > 1e-12)) {
        if (!strict) return {};
        throw std::invalid_argument("the outline has no area; give three or more corners in order around it");
    }
    normal = unit(normal);
    const Vec3 u = any_perpendicular(normal);
    const Vec3 v = cross(normal, u);
    Ring ring;
    for (const Vec3& corner : corners) {
        const Vec3 offset = corner - corners[0];
        if (strict && std::abs(dot(offset, normal)) > flatness) {
            throw std::invalid_argument(
                fmt::format("the corners are not in one plane ({:.3g} m off); split the "
                            "polygon into flat ones",
                            std::abs(dot(offset, normal))));
        }
        ring.push_back({dot(offset, u), dot(offset, v)});
    }

    std::vector<Triangle> triangles;
    if (is_convex(ring)) {
        for (std::size_t i = 2; i < corners.size(); ++i) triangles.push_back({corners[0], corners[i - 1], corners[i]});
        return triangles;
    }
    if (strict) require_simple(ring);
    const auto lift = [&](Vec2 p) { return corners[0] + p.x * u + p.y * v; };
    for (const auto& [a, b, c] : triangulate({ring})) triangles.push_back({lift(a), lift(b), lift(c)});
    return triangles;
}

std::vector<Triangle> wall_triangles(const std::vector<Vec2>& line, double bottom, double top) {
    std::vector<Triangle> triangles;
    for (std::size_t i = 1; i < line.size(); ++i) {
        const Vec2 a = line[i - 1];
        const Vec2 b = line[i];
        if (a == b) continue;
        triangles.push_back({{{a.x, a.y, bottom}, {b.x, b.y, bottom}, {b.x, b.y, top}}});
        triangles.push_back({{{a.x, a.y, bottom}, {b.x, b.y, top}, {a.x, a.y, top}}});
    }
    if (triangles.empty()) throw std::invalid_argument("a wall needs two or more different points");
    return triangles;
}

std::vector<Triangle> building_triangles(const std::vector<Ring>& rings, double bottom, double top) {
    std::vector<Triangle> triangles;
    for (Ring ring : rings) {
        ring.push_back(ring.front());
        std::ranges::copy(wall_triangles(ring, bottom, top), std::back_inserter(triangles));
    }
    for (const auto& [a, b, c] : triangulate(rings)) {
        triangles.push_back({{{a.x, a.y, top}, {b.x, b.y, top}, {c.x, c.y, top}}});
    }
    return triangles;
}

}  // namespace risray
