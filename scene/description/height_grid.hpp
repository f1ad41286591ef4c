#pragma once

#include <algorithm>
#include <vector>

#include "plugin/vectors.hpp"

namespace risray {

/// Heights at the nodes of a square lattice, which run along x and then along y.
struct HeightGrid {
    Vec2 first;
    double step;
    std::size_t columns;
    std::vector<float> heights;

    /// Linear between the nodes, and level beyond them.
    double at(Vec2 point) const {
        const std::size_t rows = heights.size() / columns;
        const double x = std::clamp((point.x - first.x) / step, 0.0, static_cast<double>(columns - 1));
        const double y = std::clamp((point.y - first.y) / step, 0.0, static_cast<double>(rows - 1));
        const auto left = static_cast<std::size_t>(x);
        const auto low = static_cast<std::size_t>(y);
        const auto along_row = [&](std::size_t row) {
            const float* own = &heights[row * columns];
            return std::lerp(double{own[left]}, double{own[std::min(left + 1, columns - 1)]}, x - std::floor(x));
        };
        return std::lerp(along_row(low), along_row(std::min(low + 1, rows - 1)), y - std::floor(y));
    }
};

}  // namespace risray
