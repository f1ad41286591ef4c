#pragma once

#include "scene/coverage/power_map.hpp"

namespace risray {

/// The sorted values of some cells. Cells without a path count, as minus infinity.
class Distribution {
public:
    explicit Distribution(Layer values);

    std::size_t size() const { return sorted_.size(); }
    /// Interpolated between ranks, as NumPy does. Minus infinity if there are no cells.
    double quantile(double share) const;
    double median() const { return quantile(0.5); }
    double share_at_least(double threshold) const;
    /// Of the cells that have a path.
    Distribution reached() const;

private:
    Layer sorted_;
};

}  // namespace risray
