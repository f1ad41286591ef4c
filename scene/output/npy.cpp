#include "scene/output/npy.hpp"

#include <fmt/core.h>

#include <bit>

namespace risray {
namespace {

std::string with_header(std::span<const std::byte> data, const char* type, Shape shape) {
    constexpr std::size_t header_end = 128;              // the format pads to a multiple of 64
    std::string bytes("\x93NUMPY\x01\x00\x76\x00", 10);  // 0x76 is the header's remaining length
    std::string sides;
    for (const std::size_t side : shape) sides += fmt::format("{}, ", side);
    bytes += fmt::format("{{'descr': '{}{}', 'fortran_order': False, 'shape': ({}), }}",
                         std::endian::native == std::endian::little ? '<' : '>', type, sides);
    bytes.resize(header_end - 1, ' ');
    bytes += '\n';
    bytes.append(reinterpret_cast<const char*>(data.data()), data.size());
    return bytes;
}

}  // namespace

std::string npy_bytes(std::span<const float> values, Shape shape) {
    return with_header(std::as_bytes(values), "f4", shape);
}

std::string npy_bytes(std::span<const std::complex<float>> values, Shape shape) {
    return with_header(std::as_bytes(values), "c8", shape);
}

std::string npy_bytes(std::span<const double> values, Shape shape) {
    return with_header(std::as_bytes(values), "f8", shape);
}

std::string npy_bytes(std::span<const std::complex<double>> values, Shape shape) {
    return with_header(std::as_bytes(values), "c16", shape);
}

std::string npy_bytes(std::span<const std::int32_t> values, Shape shape) {
    return with_header(std::as_bytes(values), "i4", shape);
}

std::string npy_bytes(std::span<const std::byte> values, Shape shape) { return with_header(values, "u1", shape); }

}  // namespace risray
