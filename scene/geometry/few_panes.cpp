#include "scene/geometry/few_panes.hpp"

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "scene/geometry/few_panes.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace risray::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

RayHit first_in_rows(std::span<const FloatRow> rows, std::size_t sides, const Float3& from, const Float3& direction,
                     const IgnoredFacets& ignored) {
    const hn::CappedTag<float, row_width> tag;
    const auto all = [&](float value) { return hn::Set(tag, value); };
    const auto none = all(std::numeric_limits<float>::max());
    auto nearest = none;
    auto panes = none;
    float first_pane = 0;
    for (std::size_t first = 0; first < rows.size(); first += 5 + 4 * sides, first_pane += row_width) {
        for (std::size_t lane = 0; lane < row_width; lane += hn::Lanes(tag)) {
            const auto row = [&](std::size_t number) { return hn::Load(tag, &rows[first + number][lane]); };
            const auto times = [&](std::size_t plane, auto x, auto y, auto z) {
                return row(plane) * x + row(plane + 1) * y + row(plane + 2) * z;
            };
            const auto distance = (row(4) - times(1, all(from.x), all(from.y), all(from.z))) /
                                  times(1, all(direction.x), all(direction.y), all(direction.z));
            const auto x = all(from.x) + distance * all(direction.x);
            const auto y = all(from.y) + distance * all(direction.y);
            const auto z = all(from.z) + distance * all(direction.z);
            auto depth = distance;
            for (std::size_t side = 5; side < 5 + 4 * sides; side += 4)
                depth = hn::Min(depth, times(side, x, y, z) - row(side + 3));
            const auto is_ignored =
                hn::Or(row(0) == all(static_cast<float>(ignored[0])), row(0) == all(static_cast<float>(ignored[1])));
            const auto is_nearer = hn::AndNot(is_ignored, hn::And(depth > all(0), distance < nearest));
            nearest = hn::IfThenElse(is_nearer, distance, nearest);
            panes = hn::IfThenElse(is_nearer, hn::Iota(tag, first_pane + static_cast<float>(lane)), panes);
        }
    }
    const auto least = hn::MinOfLanes(tag, nearest);
    const float pane = hn::GetLane(hn::MinOfLanes(tag, hn::IfThenElse(nearest == least, panes, none)));
    return pane < first_pane ? RayHit{static_cast<Index>(pane), hn::GetLane(least)} : RayHit{};
}

}  // namespace risray::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace risray {

HWY_EXPORT(first_in_rows);

FewPanes::FewPanes(const World& world) {
    const std::vector<Pane>& panes = world.panes();
    for (const Pane& pane : panes) sides_ = std::max(sides_, pane.sides.size());
    const std::size_t stride = 5 + 4 * sides_;
    rows_.resize((panes.size() + row_width - 1) / row_width * stride);
    for (std::size_t i = 0; i < panes.size(); ++i) {
        auto row = rows_.begin() + static_cast<std::ptrdiff_t>(i / row_width * stride);
        const auto store = [&](double value) { (*row++)[i % row_width] = static_cast<float>(value); };
        const auto store_plane = [&](const Plane& plane) {
            std::ranges::for_each(std::array{plane.normal.x, plane.normal.y, plane.normal.z, plane.offset}, store);
        };
        store(panes[i].facet);
        store_plane(panes[i].plane);
        for (std::size_t side = 0; side < sides_; ++side)
            store_plane(panes[i].sides[side % panes[i].sides.size()].raised(-padding_of(panes[i])));
    }
}

RayHit FewPanes::first_hit(const Float3& from, const Float3& direction, const IgnoredFacets& ignored) const {
    return HWY_DYNAMIC_DISPATCH(first_in_rows)(rows_, sides_, from, direction, ignored);
}

}  // namespace risray
#endif
