#pragma once

#include <cstdint>
#include <span>
#include <string>

namespace risray {

/// A PNG file of 0xRRGGBB or 0xAARRGGBB pixels, row after row from the top.
std::string png_bytes(std::span<const std::uint32_t> pixels, int width, bool has_alpha = false);

}  // namespace risray
