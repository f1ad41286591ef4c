#pragma once

#include <span>
#include <string>

namespace risray {

/// A row-major array of 32-bit floats in NumPy's .npy format, version 1.0.
std::string npy_bytes(std::span<const float> values, int rows, int columns);

/// The same for unsigned bytes.
std::string npy_bytes(std::span<const std::byte> values, int rows, int columns);

}  // namespace risray
