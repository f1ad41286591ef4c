// Data for SIMD lies in rows of a fixed width, whatever the processor's own is, so that sums do not depend on that.
#pragma once

#include <array>

namespace risray {

inline constexpr int row_width = 16;

struct alignas(64) FloatRow : std::array<float, row_width> {};

}  // namespace risray
