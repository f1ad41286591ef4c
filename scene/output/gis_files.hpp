// A map for a GIS and for Google Earth.
#pragma once

#include "scene/output/plots/colour_scale.hpp"
#include "scene/storage/result_folder.hpp"

namespace risray {

/// Each layer as a GeoTIFF, map.kmz, tiles.geojson and coverage.geojson, in the subfolder `under`.
/// The scene must have a coordinate system.
void write_gis_files(const Scene& scene, const PowerMap& map, const std::vector<Tile>& tiles, const ColourScale& scale,
                     const std::filesystem::path& under, ResultFolder& folder);

}  // namespace risray
