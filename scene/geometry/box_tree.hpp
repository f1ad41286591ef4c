#pragma once

#include <array>
#include <cstdint>

#include "scene/geometry/shapes.hpp"

namespace risray {

using Index = std::uint32_t;
inline constexpr Index no_index = ~Index{0};

/// What lies within some distance of a segment, for trying many boxes.
class Tube {
public:
    Tube(const Vec3& from, const Vec3& step, double radius)
        : from_(from), per_step_{inverse(step.x), inverse(step.y), inverse(step.z)}, radius_(radius) {}

    bool may_meet(const Box& box) const {
        Span span{0, 1};
        for (const auto axis : {&Vec3::x, &Vec3::y, &Vec3::z}) {
            const double one = (box.low.*axis - radius_ - from_.*axis) * per_step_.*axis;
            const double other = (box.high.*axis + radius_ - from_.*axis) * per_step_.*axis;
            span = {std::max(span.from, std::min(one, other)), std::min(span.to, std::max(one, other))};
        }
        return span.from <= span.to;
    }

private:
    static double inverse(double step) { return 1 / (step != 0 ? step : tolerance::rounding); }

    Vec3 from_, per_step_;
    double radius_;
};

/// A bounding volume hierarchy, for the volume queries that Embree does not offer.
class BoxTree {
public:
    struct Node {
        Box box;
        Index first = 0;  ///< of the two children, or for a leaf the first of its items()
        Index count = 0;  ///< of a leaf's items; 0 for other nodes
    };

    BoxTree() = default;
    /// Splits by the surface area heuristic.
    static BoxTree of_boxes(std::span<const Box> boxes);
    /// An item is `group_size` points in a row. Every leaf but the last holds exactly `leaf_size` items.
    static BoxTree of_groups(std::span<const Vec3> points, Index group_size, Index leaf_size);

    /// The items' numbers, leaf after leaf.
    const std::vector<Index>& items() const { return items_; }
    std::span<const Index> items(const Node& leaf) const { return {&items_[leaf.first], leaf.count}; }
    Box bounds() const { return nodes_.empty() ? Box{} : nodes_[0].box; }

    void renumber(std::span<const Index> new_numbers) {
        for (Index& item : items_) item = new_numbers[item];
    }

    /// Calls `visit(leaf)` for each leaf whose boxes all pass `enter(box)`.
    template <class Enter, class Visit>
    void walk(Enter enter, Visit visit) const {
        descend(enter, visit, [](const Node& /*parent*/) { return 0U; });
    }

    /// Calls `visit(item)` for each item in such a leaf.
    template <class Enter, class Visit>
    void for_each(Enter enter, Visit visit) const {
        walk(enter, with_each_item(visit));
    }

    /// The same, roughly from `start` outwards, which is slower.
    template <class Enter, class Visit>
    void for_each(const Vec3& start, Enter enter, Visit visit) const {
        descend(enter, with_each_item(visit), [&](const Node& parent) {
            const Vec3 a = nodes_[parent.first].box.centre() - start;
            const Vec3 b = nodes_[parent.first + 1].box.centre() - start;
            return dot(a, a) <= dot(b, b) ? 0U : 1U;
        });
    }

    /// For at least the items whose boxes overlap `near`.
    template <class Visit>
    void for_each_near(const Box& near, Visit visit) const {
        for_each([&](const Box& box) { return box.overlaps(near); }, visit);
    }

private:
    static constexpr int max_depth = 64;

    template <class BoxOf, class Partition>
    BoxTree(std::size_t count, std::size_t max_leaves, const BoxOf& box_of, const Partition& partition);

    /// `first_child(parent)` is 0 or 1.
    template <class Enter, class Visit, class FirstChild>
    void descend(Enter enter, Visit visit, FirstChild first_child) const {
        std::array<Index, max_depth + 2> pending;
        std::size_t count = nodes_.empty() ? 0 : 1;
        pending[0] = 0;
        while (count > 0) {
            const Node& node = nodes_[pending[--count]];
            if (!enter(node.box)) continue;
            if (node.count > 0) {
                visit(node);
                continue;
            }
            const Index first = first_child(node);
            pending[count++] = node.first + 1 - first;
            pending[count++] = node.first + first;
        }
    }

    template <class Visit>
    auto with_each_item(Visit& visit) const {
        return [this, &visit](const Node& leaf) {
            for (const Index item : items(leaf)) visit(item);
        };
    }

    std::vector<Node> nodes_;
    std::vector<Index> items_;
};

}  // namespace risray
