#pragma once

#include <array>
#include <cstdint>

#include "scene/geometry/shapes.hpp"

namespace risray {

using Index = std::uint32_t;
inline constexpr Index no_index = ~Index{0};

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

    /// Calls `visit(leaf)` for each leaf whose boxes all pass `enter(box)`, roughly from `start` outwards.
    template <class Enter, class Visit>
    void walk(const Vec3& start, Enter enter, Visit visit) const {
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
            const Vec3 a = nodes_[node.first].box.centre() - start;
            const Vec3 b = nodes_[node.first + 1].box.centre() - start;
            const Index nearer = dot(a, a) <= dot(b, b) ? 0 : 1;
            pending[count++] = node.first + 1 - nearer;
            pending[count++] = node.first + nearer;
        }
    }

    /// Calls `visit(item)` for each item in such a leaf.
    template <class Enter, class Visit>
    void for_each(const Vec3& start, Enter enter, Visit visit) const {
        walk(start, enter, [&](const Node& leaf) {
            for (const Index item : items(leaf)) visit(item);
        });
    }

    /// The same in the tree's own order, which is quicker.
    template <class Enter, class Visit>
    void for_each(Enter enter, Visit visit) const {
        std::array<Index, max_depth + 2> pending;
        std::size_t count = nodes_.empty() ? 0 : 1;
        pending[0] = 0;
        while (count > 0) {
            const Node& node = nodes_[pending[--count]];
            if (!enter(node.box)) continue;
            for (Index i = 0; i < node.count; ++i) visit(items_[node.first + i]);
            if (node.count > 0) continue;
            pending[count++] = node.first + 1;
            pending[count++] = node.first;
        }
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

    std::vector<Node> nodes_;
    std::vector<Index> items_;
};

}  // namespace risray
