#include "scene/geometry/box_tree.hpp"

#include <atomic>
#include <numeric>
#include <tuple>

#include "scene/parallel.hpp"

namespace risray {
namespace {

double surface(const Box& box) {
    const Vec3 half = box.half();
    return box.empty() ? 0 : half.x * half.y + half.y * half.z + half.z * half.x;
}

int longest_axis(const Box& box) {
    const Vec3 half = box.half();
    if (half.x >= half.y && half.x >= half.z) return 0;
    return half.y >= half.z ? 1 : 2;
}

// Moves the items of the cheaper side to the front and returns their number; 0 if no plane separates any.
Index partition_by_surface(std::span<Index> items, std::span<const Box> boxes) {
    Box bounds;
    for (const Index i : items) bounds.add(boxes[i]);
    // A box that spans most of the node, as the ground does, would swell every node on its way down.
    const auto spanning =
        std::partition(items.begin(), items.end(), [&](Index i) { return surface(boxes[i]) > 0.5 * surface(bounds); });
    if (spanning != items.begin() && spanning != items.end()) return spanning - items.begin();

    constexpr int max_bins = 16;
    const int bins = static_cast<int>(std::clamp<std::size_t>(items.size() / 2, 2, max_bins));
    Box centres;
    for (const Index i : items) centres.add({boxes[i].centre(), boxes[i].centre()});
    const Vec3 extent = centres.high - centres.low;
    const Vec3 per_metre{bins / extent.x, bins / extent.y, bins / extent.z};
    const auto bin_of = [&](Index i, int axis) {
        return std::min(bins - 1, static_cast<int>((boxes[i].centre()[axis] - centres.low[axis]) * per_metre[axis]));
    };
    double best_cost = infinity;
    int best_axis = 0;
    int best_bin = 0;
    for (int axis = 0; axis < 3; ++axis) {
        if (centres.half()[axis] < tolerance::hair) continue;
        SmallVector<Box, max_bins> binned(bins);
        std::array<double, max_bins> counts{};
        for (const Index i : items) {
            const int bin = bin_of(i, axis);
            binned[bin].add(boxes[i]);
            counts[bin] += 1;
        }
        SmallVector<Box, max_bins> from = binned;
        for (int bin = bins - 2; bin >= 0; --bin) from[bin].add(from[bin + 1]);
        for (int bin = 1; bin < bins; ++bin) {
            const double cost = surface(binned[bin - 1]) * counts[bin - 1] +
                                surface(from[bin]) * (static_cast<double>(items.size()) - counts[bin - 1]);
            if (cost < best_cost) std::tie(best_cost, best_axis, best_bin) = std::tuple(cost, axis, bin);
            binned[bin].add(binned[bin - 1]);
            counts[bin] += counts[bin - 1];
        }
    }
    if (best_bin == 0) return 0;
    return std::partition(items.begin(), items.end(), [&](Index i) { return bin_of(i, best_axis) < best_bin; }) -
           items.begin();
}

}  // namespace

// Threads number the nodes in any order, but the tree's shape and its items' order are always the same.
template <class BoxOf, class Partition>
BoxTree::BoxTree(std::size_t count, std::size_t max_leaves, const BoxOf& box_of, const Partition& partition)
    : nodes_(2 * max_leaves), items_(count) {
    if (count == 0) return;
    constexpr std::size_t worth_a_thread = 2000;
    std::iota(items_.begin(), items_.end(), 0);
    std::atomic<Index> used = 1;
    const auto build = [&](const auto& self, Node& node, std::span<Index> items, int depth) -> void {
        const Index left = depth < max_depth ? partition(items) : 0;
        if (left == 0) {
            node = {{}, static_cast<Index>(items.data() - items_.data()), static_cast<Index>(items.size())};
            for (const Index item : items) node.box.add(box_of(item));
            return;
        }
        node.first = used.fetch_add(2);
        const auto build_left = [&] { self(self, nodes_[node.first], items.first(left), depth + 1); };
        const auto build_right = [&] { self(self, nodes_[node.first + 1], items.subspan(left), depth + 1); };
        if (items.size() > worth_a_thread) {
            side_by_side(build_left, build_right);
        } else {
            build_left();
            build_right();
        }
        node.box = nodes_[node.first].box;
        node.box.add(nodes_[node.first + 1].box);
    };
    build(build, nodes_[0], items_, 0);
    nodes_.resize(used);
}

BoxTree BoxTree::of_boxes(std::span<const Box> boxes) {
    return {boxes.size(), boxes.size(), [&](Index i) { return boxes[i]; },
            [&](std::span<Index> items) { return items.size() > 2 ? partition_by_surface(items, boxes) : 0; }};
}

BoxTree BoxTree::of_groups(std::span<const Vec3> points, Index group_size, Index leaf_size) {
    const auto halve = [&](std::span<Index> items) {
        const Index left = (items.size() + leaf_size - 1) / leaf_size / 2 * leaf_size;
        if (left == 0) return left;
        Box sampled;
        for (std::size_t i = 0; i < 32; ++i) {
            const Vec3& point =
                points[items[i * 2654435761U % items.size()] * group_size];  // scattered by Knuth's hash
            sampled.add({point, point});
        }
        constexpr std::array coordinates{&Vec3::x, &Vec3::y, &Vec3::z};
        const auto coordinate = coordinates[longest_axis(sampled)];
        std::ranges::nth_element(items, items.begin() + left, {},
                                 [&](Index i) { return points[i * group_size].*coordinate; });
        return left;
    };
    const std::size_t groups = points.size() / group_size;
    return {groups, (groups + leaf_size - 1) / leaf_size,
            [&](Index i) { return Box::around(points.subspan(i * group_size, group_size)); }, halve};
}

}  // namespace risray
