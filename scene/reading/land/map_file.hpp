// Files of map features: GeoJSON, OpenStreetMap, Shapefile and GeoPackage.
#pragma once

#include "scene/reading/gdal/features.hpp"
#include "scene/reading/land/places.hpp"

namespace risray {

struct MapFeature {
    std::size_t number;  ///< in its file, from 1
    std::string layer;
    std::map<std::string, std::string> tags;  ///< by tag_key
    gdal::Shapes shapes;

    /// Empty if it has none.
    const std::string& tag(const std::string& key) const;
    /// Its own, or else its id; empty if it has neither.
    std::string name() const;
};

/// In lower case, and with '_' for ':', as tables write OpenStreetMap's keys.
std::string tag_key(std::string_view name);

struct MapFile {
    Location where;
    bool is_openstreetmap = false;
    std::vector<MapFeature> features;
    std::map<std::string, std::string> systems;  ///< of each layer; empty if it has none
};

/// A further file of the same name, by its extension; nothing if there is none.
using Sidecars = std::function<std::optional<std::string>(const std::string& extension)>;

/// The format is told by the content. Coordinates stay the file's own. Throws InputError.
MapFile parse_map_file(std::string bytes, const Sidecars& sidecars, const Location& file, Messages& warnings);

Sidecars sidecars_of(const std::filesystem::path& path, ReadContext& context);

/// The file that an entry names under `key`, in the scene's coordinates. It heeds the entry's `layer`, `crs`,
/// `origin` and `area`.
MapFile read_map_file(Fields& entry, const char* key, ReadContext& context);

}  // namespace risray
