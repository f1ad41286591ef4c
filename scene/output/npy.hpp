// Row-major arrays in NumPy's .npy format, version 1.0.
#pragma once

#include <complex>
#include <cstdint>
#include <span>
#include <string>

namespace risray {

using Shape = std::span<const std::size_t>;

std::string npy_bytes(std::span<const float> values, Shape shape);
std::string npy_bytes(std::span<const std::complex<float>> values, Shape shape);
std::string npy_bytes(std::span<const double> values, Shape shape);
std::string npy_bytes(std::span<const std::complex<double>> values, Shape shape);
std::string npy_bytes(std::span<const std::int32_t> values, Shape shape);
std::string npy_bytes(std::span<const std::byte> values, Shape shape);

}  // namespace risray
