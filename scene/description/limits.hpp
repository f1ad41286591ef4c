// Input beyond these limits is refused before it takes any memory. docs/scene-format.md lists them.
#pragma once

#include <cstddef>
#include <string>

namespace risray::limits {

inline constexpr std::size_t scene_file_bytes = std::size_t{16} << 20U;
inline constexpr std::size_t data_file_bytes = std::size_t{512} << 20U;
inline constexpr std::size_t nesting = 64;
inline constexpr std::size_t yaml_values = 5'000'000;  // with aliases expanded
inline constexpr std::size_t triangles = 5'000'000;
inline constexpr std::size_t imported_shapes = 500'000;  // with instances expanded
inline constexpr std::size_t polygon_corners = 10'000;
inline constexpr std::size_t pattern_samples = 10'000'000;  // at one frequency
inline constexpr std::size_t receivers = 100'000;           // of one file or route
inline constexpr std::size_t plan_lines = 50'000;
inline constexpr std::size_t plan_entities = 2'000'000;
inline constexpr std::size_t body_triangles = 100'000;
inline constexpr std::size_t slabs = 50'000;  // of one entry
inline constexpr std::size_t map_corners = 20'000'000;
inline constexpr int terrain_side = 4097;
inline constexpr int reflections = 12;
inline constexpr int transmissions = 32;
inline constexpr int diffractions = 12;
inline constexpr double map_cells = 25e6;
inline constexpr double channel_numbers = 1e8;    // of one array
inline constexpr int cell_samples = 8;            // along each side
inline constexpr double coordinate = 1e8;         // m
inline constexpr double from_the_origin = 200e3;  // of a place on the earth; m

inline std::string too_many_triangles() {
    return "this is over the limit of " + std::to_string(triangles) + " triangles";
}

}  // namespace risray::limits
