#include "scene/reading/land/map_file.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "scene/description/limits.hpp"
#include "scene/reading/gdal/projection.hpp"
#include "scene/reading/land/geojson.hpp"
#include "scene/reading/text/formats.hpp"
#include "scene/reading/text/strings.hpp"
#include "scene/reading/text/text_file.hpp"

namespace risray {
namespace {

using namespace std::string_view_literals;

// Each key that we read is a field of its own. GDAL 3.6 ignores a polygon's key that is longer than the last one.
std::string openstreetmap_settings() {
    std::string text = "closed_ways_are_polygons=landuse,natural,building,building:part\n";
    for (const char* layer : {"points", "lines", "multipolygons", "multilinestrings", "other_relations"}) {
        text += fmt::format(
            "[{}]\nosm_id=yes\nother_tags=no\nattributes=name,building,building:part,height,min_height,building:height,"
            "building:levels,building:min_level,building:levels:underground,roof:levels,roof:height,location,layer,"
            "wall,natural,landuse,diameter_crown\n",
            layer);
    }
    return text;
}

std::map<std::string, std::string> tags_of(const gdal::Feature& feature) {
    std::map<std::string, std::string> tags;
    const auto add = [&](std::string_view key, std::string_view value) {
        if (!trim(value).empty()) tags.emplace(tag_key(key), trim(value));
    };
    for (const auto& [key, value] : feature.fields()) add(key, value);
    const auto nested = tags.find("tags");
    const auto json = nlohmann::json::parse(nested != tags.end() ? nested->second : "", nullptr, false);
    for (auto entry = json.begin(); json.is_object() && entry != json.end(); ++entry) {
        if (entry->is_primitive() && !entry->is_null())
            add(entry.key(), entry->is_string() ? entry->get<std::string>() : entry->dump());
    }
    // As ogr2ogr writes the tags that have no field: "key"=>"value","key"=>"value"
    const std::string others = tags.contains("other_tags") ? tags["other_tags"] : "";
    const std::vector<std::string_view> parts = words(others, "\"");
    for (std::size_t i = 1; i + 1 < parts.size(); ++i) {
        if (parts[i] == "=>") add(parts[i - 1], parts[i + 1]);
    }
    return tags;
}

template <class Visit>
void for_each_line(gdal::Shapes& shapes, Visit visit) {
    for (gdal::Polygon& area : shapes.areas) std::ranges::for_each(area, visit);
    std::ranges::for_each(shapes.lines, visit);
    visit(shapes.points);
}

void read_features(gdal::Job& job, const std::string& name, const std::vector<const char*>& drivers, MapFile& file) {
    std::size_t corners = 0;
    gdal::for_each_feature(job, name, drivers, [&](const gdal::Feature& feature) {
        MapFeature& own = file.features.emplace_back(
            MapFeature{file.features.size() + 1, printable(feature.layer()), tags_of(feature), feature.shapes()});
        if (!file.systems.contains(own.layer)) file.systems[own.layer] = feature.coordinate_system();
        for_each_line(own.shapes, [&](const std::vector<Vec2>& line) {
            corners += line.size();
            if (std::ranges::all_of(line, [](Vec2 point) { return length(point) < limits::coordinate; })) return;
            throw InputError(file.where, fmt::format("feature {}: a position is out of range", own.number));
        });
        if (corners + file.features.size() > limits::map_corners)
            throw InputError(file.where, fmt::format("a map file is limited to {} corners; cut out the part that you "
                                                     "need, as with osmium extract or ogr2ogr -spat",
                                                     limits::map_corners));
    });
}

// Of the buildings, if it tags any: roads and woods reach far beyond an export's own area.
Vec2 middle_of(MapFile& file, const std::string& system) {
    const auto is_a_building = [](const MapFeature& feature) { return !feature.tag("building").empty(); };
    const bool has_buildings = std::ranges::any_of(file.features, is_a_building);
    const bool has_areas = std::ranges::any_of(file.features, [](const auto& f) { return !f.shapes.areas.empty(); });
    std::vector<Vec2> corners;
    for (MapFeature& feature : file.features) {
        const bool is_a_part = !feature.tag("building_part").empty();
        if (file.systems[feature.layer] != system || (has_areas && feature.shapes.areas.empty()) ||
            (has_buildings && !is_a_building(feature) && !is_a_part))
            continue;
        for_each_line(feature.shapes,
                      [&](const Ring& line) { corners.insert(corners.end(), line.begin(), line.end()); });
    }
    if (corners.empty()) return {};
    const auto [low, high] = bounds_of(corners);
    return (low + high) / 2;
}

void keep_one_layer(const Value& layer, MapFile& file) {
    Keys names;
    for (const auto& entry : file.systems) names.push_back(lower(entry.first));
    const std::string wanted = layer.choice(names);
    std::erase_if(file.features, [&](const MapFeature& feature) { return lower(feature.layer) != wanted; });
    std::erase_if(file.systems, [&](const auto& entry) { return lower(entry.first) != wanted; });
}

// Release 1.0 ignored an entry's origin for a file in metres, so its scenes may have one beside devices in those
// metres.
bool is_the_devices_own(const std::string& system, Vec2 middle, const Location& file, ReadContext& context) {
    const std::optional<Bounds> devices = bounds_of_interest(context);
    return devices && length(devices->low) > limits::from_the_origin &&
           length(devices->low - middle) < limits::from_the_origin && gdal::is_in_metres(system, middle, file);
}

void project(MapFile& file, const std::string& own, std::string target, ReadContext& context) {
    const Vec2 middle = middle_of(file, own);
    if (own.empty()) {
        context.scene.warnings.add(file.where,
                                   "the file names no coordinate system that is known, so its numbers are taken as the "
                                   "scene's metres; if they are not, give the entry its 'crs', as in EPSG:4326");
        return;
    }
    if (!target.empty() && is_the_devices_own(own, middle, file.where, context)) {
        context.scene.warnings.add(
            file.where,
            "the devices are in this file's own coordinates, so the entry's 'origin' is not used; remove it");
        context.scene.coordinate_system = own;
        context.origin.reset();
        context.from_earth.reset();
        return;
    }
    const bool is_about_an_origin = !target.empty() || context.origin;
    if (target.empty()) target = system_for_a_file(own, middle, file.where, context);
    const gdal::Projection projection(own, target, file.where);
    if (!(length(projection(middle)) < (is_about_an_origin ? limits::from_the_origin : limits::coordinate))) {
        const Vec2 on_earth = gdal::Projection(own, gdal::longitude_and_latitude(file.where), file.where)(middle);
        throw InputError(file.where,
                         fmt::format("the file is over {:g} km from the origin; its middle is at longitude {:.5f}, "
                                     "latitude {:.5f}; check the 'origin', and the file's 'crs'",
                                     limits::from_the_origin / 1e3, on_earth.x, on_earth.y));
    }
    for (MapFeature& feature : file.features) {
        if (file.systems[feature.layer] == own)
            for_each_line(feature.shapes, [&](Ring& line) { projection.apply(line); });
    }
}

void keep_within(const Bounds& area, MapFile& file) {
    std::erase_if(file.features, [&](MapFeature& feature) {
        bool overlaps = false;
        for_each_line(feature.shapes, [&](const Ring& line) {
            if (line.empty()) return;
            const auto [low, high] = bounds_of(line);
            overlaps |= low.x <= area.high.x && low.y <= area.high.y && high.x >= area.low.x && high.y >= area.low.y;
        });
        return !overlaps;
    });
}

}  // namespace

std::string tag_key(std::string_view name) {
    std::string key = lower(trim(name));
    std::ranges::replace(key, ':', '_');
    // A Shapefile keeps ten letters.
    for (const char* whole : {"building_levels", "building_part", "building_min_level", "is_underground"}) {
        if (key.size() == 10 && std::string_view(whole).starts_with(key)) return whole;
    }
    return key;
}

const std::string& MapFeature::tag(const std::string& key) const {
    static const std::string none;
    const auto found = tags.find(key);
    return found != tags.end() ? found->second : none;
}

std::string MapFeature::name() const {
    for (const char* key : {"name", "id", "@id", "osm_way_id", "osm_id"}) {
        if (!tag(key).empty()) return printable(tag(key), 200);
    }
    return "";
}

MapFile parse_map_file(std::string bytes, const Sidecars& sidecars, const Location& file, Messages& warnings) {
    const auto has = [&](std::string_view mark, std::size_t within) {
        return std::string_view(bytes).substr(0, within + mark.size()).find(mark) != std::string_view::npos;
    };
    MapFile result{file};
    const std::string settings = openstreetmap_settings();
    std::map<std::string, std::string> parts;
    gdal::Job job(file);
    const auto read_as = [&](const std::string& name, const std::vector<const char*>& drivers) {
        job.add_file(name, bytes);
        read_features(job, name, drivers, result);
    };
    const auto read_openstreetmap = [&](const std::string& name) {
        result.is_openstreetmap = true;
        job.add_file("osm.ini", settings);
        job.set_option("OSM_CONFIG_FILE", job.path_of("osm.ini"));
        job.set_option("OSM_USE_CUSTOM_INDEXING", "NO");  // which needs sorted, positive ids
        job.set_option("OSM_MAX_TMPFILE_SIZE", "4000");   // MB, so that it stays in memory
        read_as(name, {"OSM"});
    };
    if (has("\0\0\x27\x0A"sv, 0)) {
        for (const std::string extension : {"shx", "dbf", "prj", "cpg"}) {
            if (std::optional<std::string> part = sidecars(extension))
                job.add_file("map." + extension, parts[extension] = std::move(*part));
        }
        if (!parts.contains("shx")) throw InputError(file, "a Shapefile needs its .shx file beside it");
        read_as("map.shp", {"ESRI Shapefile"});
    } else if (has("SQLite format 3", 0)) {
        read_as("map.gpkg", {"GPKG"});
    } else if (has("OSMHeader", 10)) {
        read_openstreetmap("map.pbf");
    } else {
        if (!has("<osm", 500)) refuse_foreign_format(bytes, file);
        bytes = decode_text(std::move(bytes), file, warnings);
        if (has("<osm", 1000)) {
            bytes.erase(0, bytes.find("<osm"));  // with the old encoding's name
            read_openstreetmap("map.osm");
        } else {
            const GeoJson checked = check_geojson(bytes, file);
            bytes = checked.text;
            job.set_option("OGR_GEOJSON_MAX_OBJ_SIZE", "0");
            read_as("map.geojson", {"GeoJSON"});
            for (auto& [layer, system] : result.systems) system = checked.coordinate_system.value_or(system);
        }
    }
    job.warn_of_doubts(warnings);
    return result;
}

Sidecars sidecars_of(const std::filesystem::path& path, ReadContext& context) {
    return [&context, path](const std::string& extension) -> std::optional<std::string> {
        const std::filesystem::path part = resolve_path(path.parent_path(), path.stem().string() + "." + extension);
        if (!std::filesystem::exists(part)) return std::nullopt;
        return context.data_file(part, Location::in(path.string()));
    };
}

MapFile read_map_file(Fields& entry, const char* key, ReadContext& context) {
    const std::filesystem::path path = context.path(entry[key]);
    MapFile file = parse_map_file(context.data_file(path, entry[key].where()), sidecars_of(path, context),
                                  Location::in(path.string()), context.scene.warnings);
    if (entry.has("layer")) keep_one_layer(entry["layer"], file);
    const std::string target = entry.has("origin") ? read_origin(entry["origin"], context) : "";
    std::set<std::string> systems;
    for (auto& [layer, system] : file.systems) {
        if (entry.has("crs")) system = gdal::named_system(entry["crs"].text(), entry["crs"].where());
        systems.insert(system);
    }
    for (const std::string& system : systems) project(file, system, target, context);
    if (entry.has("area")) keep_within(read_bounds(entry["area"], context), file);
    return file;
}

}  // namespace risray
