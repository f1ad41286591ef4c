#pragma once

#include <optional>

#include "scene/description/diagnostics.hpp"

namespace risray {

struct GeoJson {
    std::string text;  ///< one FeatureCollection, without a `crs`
    /// What its `crs` names; empty if that is not known, and nothing if it has none.
    std::optional<std::string> coordinate_system;
};

/// Brings any GeoJSON, also with one feature to a line, into the one form that every GDAL reads alike.
/// GDAL itself gives no place for a fault, takes an unknown system for WGS 84, and drops features that lack a `type`.
GeoJson check_geojson(const std::string& text, const Location& file);

}  // namespace risray
