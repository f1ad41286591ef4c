#include "plugin/floquet/dense_solve.hpp"

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "plugin/floquet/dense_product.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include <hwy/highway.h>

#ifndef RISRAY_DENSE_PRODUCT_ONCE
#define RISRAY_DENSE_PRODUCT_ONCE
namespace risray {

/// Column-major matrices as interleaved real and imaginary parts. Strides count doubles.
struct ProductOperands {
    double* target;
    const double* left;
    const double* right;
    std::ptrdiff_t target_stride, left_stride, right_stride, depth;
};

}  // namespace risray
#endif

HWY_BEFORE_NAMESPACE();
namespace risray::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

// Sums the products with the real and the imaginary parts of `right` apart, and joins them at the end.
template <int vectors, int columns, class Tag>
HWY_INLINE void update_block(Tag tag, const ProductOperands& p, std::ptrdiff_t row, std::ptrdiff_t column) {
    const auto lanes = static_cast<std::ptrdiff_t>(hn::Lanes(tag));
    hn::Vec<Tag> by_real[vectors * columns];
    hn::Vec<Tag> by_imaginary[vectors * columns];
#pragma GCC unroll 8
    for (int i = 0; i < vectors * columns; ++i) by_real[i] = by_imaginary[i] = hn::Zero(tag);
    for (std::ptrdiff_t k = 0; k < p.depth; ++k) {
#pragma GCC unroll 8
        for (int i = 0; i < vectors * columns; ++i) {
            const auto left = hn::LoadU(tag, p.left + k * p.left_stride + row + i % vectors * lanes);
            const double* right = p.right + (column + i / vectors) * p.right_stride + 2 * k;
            by_real[i] = hn::MulAdd(left, hn::Set(tag, right[0]), by_real[i]);
            by_imaginary[i] = hn::MulAdd(left, hn::Set(tag, right[1]), by_imaginary[i]);
        }
    }
#pragma GCC unroll 8
    for (int i = 0; i < vectors * columns; ++i) {
        double* target = p.target + (column + i / vectors) * p.target_stride + row + i % vectors * lanes;
#if HWY_TARGET == HWY_SCALAR
        (row % 2 == 0 ? target[1] : target[-1]) -= (row % 2 == 0 ? 1 : -1) * hn::GetLane(by_imaginary[i]);
        *target -= hn::GetLane(by_real[i]);
#else
        const auto swapped = hn::Reverse2(tag, by_imaginary[i]);
        hn::StoreU(hn::LoadU(tag, target) - by_real[i] - hn::OddEven(swapped, hn::Neg(swapped)), tag, target);
#endif
    }
}

// Works through the rows from `row` on, as far as whole blocks go, and returns where it stopped.
template <int vectors, class Tag>
HWY_INLINE std::ptrdiff_t update_rows(Tag tag, const ProductOperands& p, std::ptrdiff_t row, std::ptrdiff_t rows,
                                      std::ptrdiff_t columns) {
    const auto height = static_cast<std::ptrdiff_t>(vectors * hn::Lanes(tag));
    for (; row + height <= rows; row += height) {
        std::ptrdiff_t column = 0;
        for (; column + 3 <= columns; column += 3) update_block<vectors, 3>(tag, p, row, column);
        for (; column < columns; ++column) update_block<vectors, 1>(tag, p, row, column);
    }
    return row;
}

}  // namespace

void subtract_in_lanes(const ProductOperands& operands, std::ptrdiff_t rows, std::ptrdiff_t columns) {
    std::ptrdiff_t row = update_rows<2>(hn::ScalableTag<double>(), operands, 0, rows, columns);
    row = update_rows<1>(hn::ScalableTag<double>(), operands, row, rows, columns);
    update_rows<1>(hn::CappedTag<double, 2>(), operands, row, rows, columns);
}

}  // namespace risray::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace risray {

HWY_EXPORT(subtract_in_lanes);

void subtract_product(Eigen::Ref<Eigen::MatrixXcd> target, const Eigen::Ref<const Eigen::MatrixXcd>& left,
                      const Eigen::Ref<const Eigen::MatrixXcd>& right) {
    constexpr Eigen::Index cached_depth = 96;  // keeps a strip of `left` in the first-level cache
    for (Eigen::Index k = 0; k < left.cols(); k += cached_depth) {
        const ProductOperands operands{reinterpret_cast<double*>(target.data()),
                                       reinterpret_cast<const double*>(left.data() + k * left.outerStride()),
                                       reinterpret_cast<const double*>(right.data() + k),
                                       2 * target.outerStride(),
                                       2 * left.outerStride(),
                                       2 * right.outerStride(),
                                       std::min(cached_depth, left.cols() - k)};
        HWY_DYNAMIC_DISPATCH(subtract_in_lanes)(operands, 2 * target.rows(), target.cols());
    }
}

}  // namespace risray
#endif
