#include "scene/paths/targets.hpp"

#include "scene/parallel.hpp"

namespace risray {

Targets::Targets(std::span<const Vec3> points, Index group_size)
    : group_size_(group_size),
      // A few points make small batches, so that they still spread over the threads.
      batch_groups_(std::max<std::size_t>(1, std::min<std::size_t>(32, points.size() / 64) / group_size)),
      tree_(BoxTree::of_groups(points, group_size, batch_groups_)),
      points_(points.size()) {
    parallel_for(tree_.items().size(), [&](std::size_t i) {
        std::ranges::copy(points.subspan(tree_.items()[i] * group_size, group_size), &points_[i * group_size]);
    });
}

}  // namespace risray
