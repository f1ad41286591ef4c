#pragma once

#include <bit>

#include "scene/geometry/box_tree.hpp"

namespace risray {

/// One bit for each point of a batch.
using BatchMask = std::uint32_t;

template <class Visit>
void for_each_bit(BatchMask mask, Visit visit) {
    for (; mask != 0; mask &= mask - 1) visit(static_cast<Index>(std::countr_zero(mask)));
}

/// The points that paths are sought to, in batches of close neighbours.
class Targets {
public:
    static constexpr Index max_batch_size = 32;

    explicit Targets(std::span<const Vec3> points)
        // A few points make small batches, so that they still spread over the threads.
        : batch_size_(std::min<std::size_t>(max_batch_size, points.size() / 64 + 1)),
          tree_(BoxTree::of_points(points, batch_size_)) {
        points_.reserve(points.size());
        for (const Index number : tree_.items()) points_.push_back(points[number]);
    }

    const BoxTree& tree() const { return tree_; }
    std::size_t batch_count() const { return (points_.size() + batch_size_ - 1) / batch_size_; }
    Index batch_of(const BoxTree::Node& leaf) const { return leaf.first / batch_size_; }

    std::span<const Vec3> points(std::size_t batch) const { return slice(points_, batch); }
    /// The places of those points in the list that was given.
    std::span<const Index> numbers(std::size_t batch) const { return slice(tree_.items(), batch); }

private:
    template <class T>
    std::span<const T> slice(const std::vector<T>& all, std::size_t batch) const {
        return {&all[batch * batch_size_], std::min<std::size_t>(batch_size_, all.size() - batch * batch_size_)};
    }

    Index batch_size_;
    BoxTree tree_;
    std::vector<Vec3> points_;
};

}  // namespace risray
