#include "scene/output/npy.hpp"

#include <fmt/core.h>

#include <bit>

namespace risray {

std::string npy_bytes(std::span<const float> values, int rows, int columns) {
    constexpr std::size_t header_end = 128;              // the format pads to a multiple of 64
    std::string bytes("\x93NUMPY\x01\x00\x76\x00", 10);  // 0x76 is the header's remaining length
    bytes += fmt::format("{{'descr': '{}f4', 'fortran_order': False, 'shape': ({}, {}), }}",
                         std::endian::native == std::endian::little ? '<' : '>', rows, columns);
    bytes.resize(header_end - 1, ' ');
    bytes += '\n';
    bytes.append(reinterpret_cast<const char*>(values.data()), values.size_bytes());
    return bytes;
}

}  // namespace risray
