#pragma once

#include <array>
#include <optional>

#include "scene/reading/gdal/features.hpp"

namespace risray::gdal {

/// GDAL's: a pixel's corner is at (t0 + column t1 + row t2, t3 + column t4 + row t5).
using GeoTransform = std::array<double, 6>;

struct PixelWindow {
    int column = 0, row = 0, columns = 0, rows = 0;
};

/// A file that a job has been given. Faults throw InputError.
class Raster {
public:
    Raster(Job& job, const std::string& name, const char* driver);

    PixelWindow whole() const;
    int bands() const;
    bool has_a_palette() const;
    /// Nothing if it does not say where it lies.
    std::optional<GeoTransform> transform() const;
    /// As WKT; empty if it has none.
    std::string coordinate_system() const;
    std::string unit() const;
    /// Of the first band, row after row, with its scale and offset applied. NaN where it has no data.
    std::vector<float> read(const PixelWindow& window) const;

private:
    const Job& job_;
    Owned dataset_;
    Handle band_;
};

/// Values that run along each row, and then from row to row.
struct Image {
    std::span<const float> values;
    int columns;
    GeoTransform transform;
};

/// NaN stands for no data.
std::string geotiff_bytes(const Image& image, const std::string& system, const std::string& description);

/// Of the areas whose values are not zero.
std::vector<Polygon> outlines_in(const Image& image);

/// Each file has a name and its bytes.
std::string zip_bytes(const std::vector<std::pair<std::string, std::string>>& files);

}  // namespace risray::gdal
