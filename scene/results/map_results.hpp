#pragma once

#include <cstdint>
#include <map>

#include "plugin/vectors.hpp"
#include "scene/description/diagnostics.hpp"

namespace risray {

/// What a map was computed with.
struct MapSettings {
    double frequency = 0;  ///< Hz
    double tolerance_db = 0;
    double floor_dbm = 0;  ///< weaker cells need not meet the tolerance
    Vec2 corner;           ///< lowest x and y; m
    double cell = 0;       ///< m
    double height = 0;     ///< m
    int rows = 0;
    int columns = 0;
    int samples = 1;  ///< along each side of a cell
    bool coherent = false;
    bool above_ground = false;      ///< or else `height` is a z
    std::string coordinate_system;  ///< as WKT; empty if the scene has no place on the earth
};

/// Over the cells that count.
struct MapSummary {
    MapSettings settings;
    std::vector<std::string> layers;
    std::vector<std::string> transmitters;  ///< as best_server numbers them
    std::size_t counted_cells = 0;
    double reached_fraction = 0;
    double median_dbm = 0;
    double max_dbm = 0;
    double median_error_db = 0;  ///< of the cells above the floor
    double p95_error_db = 0;
    bool counts_indoors = false;  ///< or else the cells that are under no roof
};

/// Cells run along x, then along y.
struct CoverageMap {
    Vec2 corner;        ///< lowest x and y; m
    double cell = 0;    ///< m
    double height = 0;  ///< m
    std::size_t rows = 0;
    std::size_t columns = 0;
    /// By the names of docs/results.md, such as "power_dbm". Minus infinity means no path.
    std::map<std::string, std::vector<float>> layers;
    std::vector<std::uint8_t> cell_class;  ///< 0 outdoors, 1 indoors, 2 outside the map's polygon
    Messages warnings;
    MapSummary summary;
};

}  // namespace risray
