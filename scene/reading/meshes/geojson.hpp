#pragma once

#include "scene/description/scene.hpp"

namespace risray {

struct FootprintOptions {
    /// (longitude, latitude) of the scene's origin. Without it, the middle of the buildings is taken.
    std::optional<Vec2> origin;
    double default_height = 10;  ///< m
    double level_height = 3;     ///< m
    double base = 0;             ///< the ground's z
};

/// One object, without a material, for each building in a GeoJSON file. Throws InputError.
std::vector<Object> parse_geojson(const std::string& text, const Location& file, const FootprintOptions& options,
                                  Messages& warnings);

}  // namespace risray
