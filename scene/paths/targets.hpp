#pragma once

#include <bit>

#include "scene/geometry/box_tree.hpp"

namespace risray {

/// One bit for each point of a batch.
using BatchMask = std::uint64_t;
inline constexpr BatchMask every_slot = ~BatchMask{0};

/// `count` is from 1 to 64.
inline BatchMask first_slots(std::size_t count) {
    return every_slot >> (std::numeric_limits<BatchMask>::digits - count);
}

inline bool has_bit(BatchMask mask, Index slot) { return (mask >> slot & 1U) != 0; }

template <class Visit>
void for_each_bit(BatchMask mask, Visit visit) {
    for (; mask != 0; mask &= mask - 1) visit(static_cast<Index>(std::countr_zero(mask)));
}

/// The points that paths are sought to, in batches of close neighbours.
class Targets {
public:
    static constexpr Index max_batch_size = 64;

    /// Each `group_size` points in a row form a group, such as the samples of one cell, and stay in one batch.
    explicit Targets(std::span<const Vec3> points, Index group_size = 1);

    const BoxTree& tree() const { return tree_; }
    std::size_t batch_count() const { return (tree_.items().size() + batch_groups_ - 1) / batch_groups_; }
    Index batch_of(const BoxTree::Node& leaf) const { return leaf.first / batch_groups_; }

    /// The places of a batch's groups in the list that was given.
    std::span<const Index> numbers(std::size_t batch) const {
        const std::size_t first = batch * batch_groups_;
        return {&tree_.items()[first], std::min<std::size_t>(batch_groups_, tree_.items().size() - first)};
    }

    /// Group after group.
    std::span<const Vec3> points(std::size_t batch) const {
        return {&points_[batch * batch_groups_ * group_size_], numbers(batch).size() * group_size_};
    }

    template <class Test>
    BatchMask those_that(std::size_t batch, Test test) const {
        BatchMask passed = 0;
        for (Index slot = 0; const Vec3& point : points(batch)) passed |= BatchMask{test(point)} << slot++;
        return passed;
    }

    /// Calls `visit(batch, mask)` for the points that lie in all of the half-spaces.
    template <class Visit>
    void for_each_within(std::span<const Plane> half_spaces, Visit visit) const {
        const auto inside = [&](const Vec3& point) {
            return std::ranges::all_of(half_spaces, [&](const Plane& plane) { return plane.height(point) >= 0; });
        };
        tree_.walk([&](const Box& box) { return may_overlap(box.padded(tolerance::hair), half_spaces); },
                   [&](const BoxTree::Node& leaf) {
                       if (const BatchMask mask = those_that(batch_of(leaf), inside)) visit(batch_of(leaf), mask);
                   });
    }

private:
    Index group_size_;
    Index batch_groups_;
    BoxTree tree_;  // over groups
    std::vector<Vec3> points_;
};

}  // namespace risray
