#pragma once

#include "plugin/cell/strips.hpp"

namespace risray {

/// A Cooley-Tukey transform in place. It leaves its terms in digit-reversed order, which a convolution does not mind.
struct FourierPlan {
    /// `size` has no prime factor beyond 5.
    explicit FourierPlan(int size);

    int size() const { return static_cast<int>(twiddles.size()); }
    /// The frequency of the term at a place.
    int frequency_at(int place) const;

    std::vector<int> radices;
    std::vector<std::complex<float>> twiddles;  ///< exp(-2 pi j i / size)
};

/// The circular convolution of a grid's layers with a matrix of kernels. The grid lies in the corner of a period of
/// zeros.
struct Convolution {
    /// Each side of the `period` must be a multiple of Strips::lanes.
    /// `spectra` are by the layer that receives, the one that sends, the frequency along a row, and that down a column.
    Convolution(int layer_count, Vector2<int> grid, Vector2<int> period, const Complex* spectra);

    Strips zeros() const { return {layers, cells.x, cells.y}; }
    Strips operator*(const Strips& waves) const;

    /// Improves y, the `solution` of `diagonal` y - `factors` (this * y) = `right`, to a relative residual of
    /// `tolerance`. False if that cannot be reached.
    bool solve(const Strips& diagonal, const Strips& factors, const Strips& right, double tolerance,
               Strips& solution) const;

    int layers;
    Vector2<int> cells;  ///< rows and columns
    FourierPlan down, along;
    Strips kernels;  ///< transposed, as the second transform needs them
};

}  // namespace risray
