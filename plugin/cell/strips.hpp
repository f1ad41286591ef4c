// Waves on a grid of cells in single precision, in the layout that the SIMD loops read.
#pragma once

#include <vector>

#include "plugin/tile/patch_set.hpp"

namespace risray {

/// By layer, by strip of `lanes` columns, and by row: the real parts of those columns, and then their imaginary parts.
class Strips {
public:
    static constexpr int lanes = PatchSet::lanes;
    static constexpr int row_size = 2 * lanes;

    Strips(int layers, int rows, int columns)
        : rows_(rows),
          count_((columns + lanes - 1) / lanes),
          values_(static_cast<std::size_t>(layers) * count_ * rows * row_size) {}

    /// Of one layer.
    int count() const { return count_; }
    std::size_t size() const { return values_.size(); }
    float* data() { return values_.data(); }
    const float* data() const { return values_.data(); }
    float* strip(int layer, int number) { return data() + offset(layer, 0, number * lanes); }
    const float* strip(int layer, int number) const { return data() + offset(layer, 0, number * lanes); }

    Complex get(int layer, int row, int column) const {
        const float* real = data() + offset(layer, row, column);
        return {real[0], real[lanes]};
    }

    void set(int layer, int row, int column, Complex value) {
        float* real = data() + offset(layer, row, column);
        real[0] = static_cast<float>(value.real());
        real[lanes] = static_cast<float>(value.imag());
    }

private:
    std::size_t offset(int layer, int row, int column) const {
        return (static_cast<std::size_t>(layer * count_ + column / lanes) * rows_ + row) * row_size + column % lanes;
    }

    int rows_, count_;
    std::vector<float> values_;
};

}  // namespace risray
