#include "scene/paths/rows/row_leg.hpp"

namespace risray {
namespace {

// The small angle at which a screen takes as much from the field as this edge does, however steep or oblique it is.
double kink_at(const Wedge& wedge, const Vec3& point, const Vec3& from, const Vec3& to) {
    const Vec3 bend = bend_on(wedge, from, to);
    const double way = length(bend - from) + length(to - bend);
    const double detour = std::max(0.0, square(way) - square(length(to - from))) / (2 * way);
    return std::sqrt(2 * detour * (1 / length(point - from) + 1 / length(to - point)));
}

ScreenRow screens_of(const Site& site, const EdgeRow& row, const Vec3& source, const Vec3& target) {
    ScreenRow result;
    Vec3 last_bend = source;
    double walked = 0;
    for (auto edge = row.begin(); edge != row.end(); ++edge) {
        const double along = walked + length(edge->point - last_bend);
        if (along <= (result.screens.empty() ? 0 : result.screens.back().along)) continue;
        result.screens.push_back({along, 0, edge->depth, edge->side});
        if (!edge->bends) continue;
        const auto next = std::find_if(edge + 1, row.end(), [](const RowEdge& other) { return other.bends; });
        result.screens.back().kink =
            kink_at(site.wedges[edge->wedge], edge->point, last_bend, next != row.end() ? next->point : target);
        last_bend = edge->point;
        walked = along;
    }
    result.length = walked + length(target - last_bend);
    while (!result.screens.empty() && result.screens.back().along >= result.length) result.screens.pop_back();
    return result;
}

}  // namespace

Leg row_leg(const Site& site, const EdgeRow& row, const RowEnd& source, const RowEnd& target) {
    SmallVector<Descent::Touch, 12> touches(source.descent.walls.begin(), source.descent.walls.end());
    const std::size_t first_bend = touches.size();
    for (const RowEdge& edge : row) {
        if (edge.bends)
            touches.push_back({Step::diffraction(edge.wedge), site.wedges[edge.wedge].panes[0], edge.point});
    }
    if (touches.size() > first_bend) {
        touches.back().point = target.descent.bend;
        if (touches.size() > first_bend + 1 || first_bend > 0) touches[first_bend].point = source.descent.bend;
    }
    touches.insert(touches.end(), target.descent.walls.rbegin(), target.descent.walls.rend());

    Leg leg{source.antenna};
    const auto go_to = [&](const Vec3& point) {
        const Vec3 way = point - (leg.interactions.empty() ? leg.start : leg.interactions.back().point);
        Vec3& direction = leg.interactions.empty() ? leg.departure : leg.interactions.back().leaving;
        direction = unit(length(way) > tolerance::contact ? way : target.antenna - source.antenna);
        leg.length += length(way);
    };
    for (const auto& [step, pane, point] : touches) {
        go_to(point);
        leg.interactions.push_back({step, pane, point, {}, leg.length});
    }
    go_to(target.antenna);
    leg.row = screens_of(site, row, source.descent.image, target.descent.image);
    return leg;
}

}  // namespace risray
