#pragma once

#include "scene/reading/land/footing.hpp"
#include "scene/reading/land/map_file.hpp"

namespace risray {

/// Of trees whose map gives none; m.
inline constexpr double usual_tree_height = 15;

/// A wood, a row of trees or one tree, by OpenStreetMap's tags or Overture's classes.
bool is_vegetation(const MapFeature& feature);

/// From the ground up to `height`. What lies beyond the ground's edge is left out.
Canopy wood_on(const Footing& footing, const gdal::Polygon& area, double height);

/// Areas become woods, lines rows of trees, and points trees. Without `takes_all`, only features tagged as such do.
std::vector<Canopy> vegetation_in(const MapFile& file, bool takes_all, const Footing& footing, double default_height,
                                  Messages& warnings);

}  // namespace risray
