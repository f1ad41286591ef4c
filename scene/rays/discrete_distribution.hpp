#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

namespace risray {

/// Draws numbers in proportion to their weights. Even places give even draws.
class DiscreteDistribution {
public:
    struct Draw {
        std::size_t number;
        double chance;
        double rest;  ///< the place within that number's share, which is even again
    };

    DiscreteDistribution() = default;
    explicit DiscreteDistribution(std::vector<double> weights) : ends_(std::move(weights)) {
        std::partial_sum(ends_.begin(), ends_.end(), ends_.begin());
    }

    double total() const { return ends_.empty() ? 0 : ends_.back(); }

    /// `place` is in [0, 1), and total() must be positive.
    Draw draw(double place) const {
        const double target = std::min(place, 1 - 0x1p-50) * total();
        const auto end = std::ranges::upper_bound(ends_, target);
        const double start = end == ends_.begin() ? 0 : end[-1];
        return {static_cast<std::size_t>(end - ends_.begin()), (*end - start) / total(),
                (target - start) / (*end - start)};
    }

private:
    std::vector<double> ends_;
};

}  // namespace risray
