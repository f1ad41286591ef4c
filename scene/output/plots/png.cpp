// Cairo's own writer tries every filter on every row, which for plots takes five times as long and gains little.
#include "scene/output/plots/png.hpp"

#include <png.h>

#include <memory>
#include <stdexcept>
#include <vector>

namespace risray {

std::string png_bytes(std::span<const std::uint32_t> pixels, int width, bool has_alpha) {
    std::vector<std::uint8_t> channels((has_alpha ? 4 : 3) * pixels.size());
    for (std::uint8_t* next = channels.data(); const std::uint32_t pixel : pixels) {
        for (const unsigned shift : {16, 8, 0}) *next++ = pixel >> shift;
        if (has_alpha) *next++ = pixel >> 24U;
    }
    png_image image{.version = PNG_IMAGE_VERSION,
                    .width = static_cast<png_uint_32>(width),
                    .height = static_cast<png_uint_32>(pixels.size() / width),
                    .format = has_alpha ? PNG_FORMAT_RGBA : PNG_FORMAT_RGB,
                    .flags = PNG_IMAGE_FLAG_FAST};
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
    const auto buffer = std::make_unique_for_overwrite<char[]>(size);
    if (png_image_write_to_memory(&image, buffer.get(), &size, 0, channels.data(), 0, nullptr) == 0) {
        throw std::runtime_error(std::string("cannot make a PNG: ") + image.message);
    }
    return {buffer.get(), size};
}

}  // namespace risray
