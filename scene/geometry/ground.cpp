#include "scene/geometry/ground.hpp"

#include <utility>

#include "scene/description/limits.hpp"

namespace risray {

Ground::Ground(std::span<const Object> objects)
    : is_wide_(objects.size(), true), is_terrain_(includes_terrain(objects)) {
    constexpr double steepest = 0.05;  // the cosine of a slope
    std::vector<Box> boxes;
    for (Index index = 0; index < objects.size(); ++index) {
        const Object& object = objects[index];
        if (object.kind == Object::Kind::building) level_ = std::min(level_, object.indoors_above.value_or(infinity));
        if (object.kind != (is_terrain_ ? Object::Kind::terrain : Object::Kind::surface)) continue;
        for (const Triangle& triangle : object.triangles) {
            const Vec3 area = area_vector(triangle);
            if (!(std::abs(area.z) > (is_terrain_ ? 0 : steepest) * length(area))) continue;
            faces_.push_back({triangle, index});
            boxes.push_back(Box::around(triangle).padded(tolerance::contact));
        }
    }
    if (!(std::abs(level_) < limits::coordinate)) level_ = 0;
    tree_ = BoxTree::of_boxes(boxes);
    if (!is_terrain_ && !faces_.empty()) find_the_widest();
}

template <class Visit>
void Ground::for_each_height(Vec2 point, Visit visit) const {
    const Box line{{point.x, point.y, -infinity}, {point.x, point.y, infinity}};
    tree_.for_each_near(line, [&](Index index) {
        const auto& [a, b, c] = faces_[index].corners;
        const double whole = cross((b - a).xy(), (c - a).xy());
        const double to_b = cross(point - a.xy(), (c - a).xy()) / whole;
        const double to_c = cross((b - a).xy(), point - a.xy()) / whole;
        if (std::min({to_b, to_c, 1 - to_b - to_c}) > -tolerance::area_share)
            visit(faces_[index].object, a.z + to_b * (b.z - a.z) + to_c * (c.z - a.z));
    });
}

// Imported buildings may reach under their ground, and must not be taken for it.
void Ground::find_the_widest() {
    constexpr int side = 40;
    constexpr double wide = 0.7;  // of the widest
    const Box bounds = tree_.bounds();
    std::vector<int> points(is_wide_.size());
    std::vector<int> last_point(is_wide_.size(), -1);
    for (int i = 0; i < side * side; ++i) {
        const int row = i / side;
        const Vec2 point{std::lerp(bounds.low.x, bounds.high.x, (i % side + 0.5) / side),
                         std::lerp(bounds.low.y, bounds.high.y, (row + 0.5) / side)};
        for_each_height(point, [&](Index object, double /*z*/) {
            points[object] += std::exchange(last_point[object], i) != i ? 1 : 0;
        });
    }
    const int most = std::ranges::max(points);
    for (std::size_t object = 0; object < points.size(); ++object) is_wide_[object] = points[object] >= wide * most;
}

std::optional<double> Ground::height_at(Vec2 point) const {
    if (faces_.empty()) return level_;
    std::optional<std::pair<bool, double>> best;
    for_each_height(point, [&](Index object, double z) {
        best = std::max(best, std::optional(std::pair<bool, double>(is_wide_[object], is_terrain_ ? z : -z)));
    });
    if (!best) return std::nullopt;
    return is_terrain_ ? best->second : -best->second;
}

bool Ground::reaches(Vec2 low, Vec2 high) const {
    return faces_.empty() || tree_.bounds().overlaps({{low.x, low.y, -infinity}, {high.x, high.y, infinity}});
}

}  // namespace risray
