#include "scene/geometry/box_tree.hpp"

#include <numeric>
#include <tuple>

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
Index partition_by_surface(std::span<Index> items, std::span<const Box> boxes, const Box& bounds) {
    // A box that spans most of the node, as the ground does, would swell every node on its way down.
    const auto spanning =
        std::partition(items.begin(), items.end(), [&](Index i) { return surface(boxes[i]) > 0.5 * surface(bounds); });
    if (spanning != items.begin() && spanning != items.end()) return spanning - items.begin();

    constexpr int bins = 16;
    Box centres;
    for (const Index i : items) centres.add({boxes[i].centre(), boxes[i].centre()});
    const auto bin_of = [&](Index i, int axis) {
        const double share = (boxes[i].centre()[axis] - centres.low[axis]) / (centres.high - centres.low)[axis];
        return std::min(bins - 1, static_cast<int>(bins * share));
    };
    double best_cost = infinity;
    int best_axis = 0;
    int best_bin = 0;
    for (int axis = 0; axis < 3; ++axis) {
        if (centres.half()[axis] < 1e-9) continue;
        std::array<Box, bins> binned;
        std::array<double, bins> counts{};
        for (const Index i : items) {
            binned[bin_of(i, axis)].add(boxes[i]);
            counts[bin_of(i, axis)] += 1;
        }
        std::array<Box, bins> from = binned;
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

template <class BoxOf, class Partition>
void BoxTree::build(Index node, Index first, Index count, int depth, const BoxOf& box_of, const Partition& partition) {
    const std::span<Index> items(&items_[first], count);
    Box bounds;
    for (const Index item : items) bounds.add(box_of(item));
    const Index left = depth < max_depth ? partition(items, bounds) : 0;
    if (left == 0) {
        nodes_[node] = {bounds, first, count};
        return;
    }
    const auto children = static_cast<Index>(nodes_.size());
    nodes_.resize(children + 2);
    nodes_[node] = {bounds, children, 0};
    build(children, first, left, depth + 1, box_of, partition);
    build(children + 1, first + left, count - left, depth + 1, box_of, partition);
}

BoxTree BoxTree::of_boxes(std::span<const Box> boxes) {
    BoxTree tree;
    if (boxes.empty()) return tree;
    tree.items_.resize(boxes.size());
    std::iota(tree.items_.begin(), tree.items_.end(), 0);
    tree.nodes_.resize(1);
    tree.build(
        0, 0, boxes.size(), 0, [&](Index i) { return boxes[i]; },
        [&](std::span<Index> items, const Box& bounds) {
            return items.size() > 2 ? partition_by_surface(items, boxes, bounds) : 0;
        });
    return tree;
}

BoxTree BoxTree::of_points(std::span<const Vec3> points, Index leaf_size) {
    BoxTree tree;
    if (points.empty()) return tree;
    tree.items_.resize(points.size());
    std::iota(tree.items_.begin(), tree.items_.end(), 0);
    tree.nodes_.resize(1);
    tree.build(
        0, 0, points.size(), 0, [&](Index i) { return Box{points[i], points[i]}; },
        [&](std::span<Index> items, const Box& bounds) {
            const Index left = (items.size() + leaf_size - 1) / leaf_size / 2 * leaf_size;
            const int axis = longest_axis(bounds);
            if (left > 0) {
                std::ranges::nth_element(items, items.begin() + left, {}, [&](Index i) { return points[i][axis]; });
            }
            return left;
        });
    return tree;
}

}  // namespace risray
