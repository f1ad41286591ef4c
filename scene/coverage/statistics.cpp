#include "scene/coverage/statistics.hpp"

#include <algorithm>
#include <limits>

namespace risray {
namespace {

constexpr float no_path = -std::numeric_limits<float>::infinity();

}  // namespace

Distribution::Distribution(Layer values) : sorted_(std::move(values)) {
    const auto reached = std::partition(sorted_.begin(), sorted_.end(), [](float value) { return value == no_path; });
    if (!std::is_sorted(reached, sorted_.end())) std::sort(reached, sorted_.end());
}

double Distribution::quantile(double share) const {
    if (sorted_.empty()) return no_path;
    const double rank = share * static_cast<double>(sorted_.size() - 1);
    const double below = sorted_[static_cast<std::size_t>(rank)];
    const double above = sorted_[static_cast<std::size_t>(std::ceil(rank))];
    return below == no_path ? below : below + (rank - std::floor(rank)) * (above - below);
}

double Distribution::share_at_least(double threshold) const {
    if (sorted_.empty()) return 0;
    const auto first = std::ranges::partition_point(sorted_, [&](float value) { return value < threshold; });
    return static_cast<double>(sorted_.end() - first) / static_cast<double>(sorted_.size());
}

Distribution Distribution::reached() const {
    return Distribution({std::ranges::upper_bound(sorted_, no_path), sorted_.end()});
}

}  // namespace risray
