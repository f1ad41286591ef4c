// Buildings from their tags, after OpenStreetMap's Simple 3D Buildings and Overture's and Microsoft's fields.
#pragma once

#include "scene/reading/land/map_file.hpp"

namespace risray {

struct FootprintOptions {
    double default_height = 10;  ///< m
    double level_height = 3;     ///< m
    std::string height_key;      ///< empty for the usual ones
    /// Empty for none. Without it, the usual ones count unless `height_key` is given.
    std::optional<std::string> min_height_key;
    double unit = 1;  ///< of bare heights; m
    bool all_are_buildings = false;
};

/// Heights are above the ground.
struct Footprint {
    std::string name;
    std::vector<gdal::Polygon> areas;
    double bottom = 0;
    double top = 0;
    bool has_walls = true;
    bool is_a_guess = false;  ///< its height
};

/// Throws InputError if there is none.
std::vector<Footprint> footprints_in(const MapFile& file, const FootprintOptions& options, Messages& warnings);

}  // namespace risray
