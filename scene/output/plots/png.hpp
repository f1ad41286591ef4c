#pragma once

#include <cstdint>
#include <span>
#include <string>

namespace risray {

/// A PNG file of 0xRRGGBB pixels, row after row from the top.
std::string png_bytes(std::span<const std::uint32_t> pixels, int width);

}  // namespace risray
