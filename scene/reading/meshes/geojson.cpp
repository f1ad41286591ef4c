#include "scene/reading/meshes/geojson.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "scene/description/limits.hpp"
#include "scene/description/outline.hpp"
#include "scene/reading/meshes/polygons.hpp"
#include "scene/reading/text/quantity.hpp"
#include "scene/reading/text/strings.hpp"
#include "scene/reading/text/text_file.hpp"

namespace risray {
namespace {

using Json = nlohmann::json;

// Null if `object` has no such member, in any letter case.
const Json& member(const Json& object, const std::string& key) {
    static const Json missing;
    if (!object.is_object()) return missing;
    for (auto entry = object.begin(); entry != object.end(); ++entry) {
        if (entry.key().size() == key.size() && lower(trim(entry.key())) == key) return *entry;
    }
    return missing;
}

std::string text_of(const Json& value) {
    if (value.is_string()) return std::string(trim(value.get_ref<const std::string&>()));
    return value.is_number() || value.is_boolean() ? value.dump() : "";
}

// OpenStreetMap's tags are the properties, or a "tags" object among them.
std::string tag(const Json& feature, const std::string& key) {
    const Json& properties = member(feature, "properties");
    return text_of(member(properties, key).is_null() ? member(member(properties, "tags"), key)
                                                     : member(properties, key));
}

// "12", "12 m", "12,5", "40 ft" or 40'6".
std::optional<double> parse_height(std::string text) {
    std::ranges::replace(text, ',', '.');
    std::string_view rest = text;
    if (const std::optional<double> feet = take_number(rest); feet && rest.starts_with('\'')) {
        rest = trim(rest.substr(1));
        return 0.3048 * *feet + 0.0254 * take_number(rest).value_or(0);
    }
    try {
        return parse_quantity(text, Dimension::length);
    } catch (const std::invalid_argument&) {
        return std::nullopt;
    }
}

struct Building {
    std::string name;
    std::vector<std::vector<Ring>> polygons;
    double bottom = 0;
    double top = 0;
};

class FootprintReader {
public:
    FootprintReader(Location file, const FootprintOptions& options, Messages& warnings)
        : file_(std::move(file)), options_(options), warnings_(warnings) {}

    std::vector<Object> read(const Json& root) {
        read_features(root);
        const std::string system = text_of(member(member(member(root, "crs"), "properties"), "name"));
        const bool in_degrees = system.empty() || system.ends_with("CRS84") || system.ends_with("4326");
        if (system.ends_with("3857"))
            throw InputError(file_, "Web Mercator stretches lengths; export longitude and latitude");
        if (in_degrees) project_all();
        std::vector<Object> objects;
        std::size_t triangles = 0;
        for (const Building& building : buildings_) {
            Object object{building.name, {}, {}, building.bottom};
            for (const std::vector<Ring>& polygon : building.polygons) {
                std::ranges::copy(building_triangles(repaired(polygon), building.bottom, building.top),
                                  std::back_inserter(object.triangles));
            }
            triangles += object.triangles.size();
            if (triangles > limits::triangles) throw InputError(file_, limits::too_many_triangles());
            if (object.triangles.empty())
                warnings_.add(file_,
                              fmt::format("'{}' has no area, so it is left out and blocks nothing; check its outline",
                                          building.name));
            objects.push_back(std::move(object));
        }
        return objects;
    }

private:
    InputError error(const std::string& message) const {
        return {file_, fmt::format("feature {} ('{}'): {}", number_, buildings_.back().name, message)};
    }

    const Json::array_t& list(const Json& value) const {
        if (!value.is_array()) throw error("its coordinates are not nested as its type requires");
        return value.get_ref<const Json::array_t&>();
    }

    void add_polygon(const Json& rings) {
        std::vector<Ring>& polygon = buildings_.back().polygons.emplace_back();
        std::size_t corners = 0;
        for (const Json& positions : list(rings)) {
            corners += list(positions).size();
            if (corners > limits::polygon_corners)
                throw error(fmt::format("a polygon is limited to {} corners", limits::polygon_corners));
            Ring& ring = polygon.emplace_back();
            for (const Json& position : positions) {
                if (list(position).size() < 2 || !position[0].is_number() || !position[1].is_number())
                    throw error("a position needs two numbers");
                ring.push_back({position[0].get<double>(), position[1].get<double>()});
                if (!(length(ring.back()) < limits::coordinate)) throw error("a position is out of range");
            }
        }
    }

    void add_geometry(const Json& geometry) {
        const std::string type = lower(text_of(member(geometry, "type")));
        if (type == "polygon") add_polygon(member(geometry, "coordinates"));
        if (type == "multipolygon") {
            for (const Json& polygon : list(member(geometry, "coordinates"))) add_polygon(polygon);
        }
        if (type == "geometrycollection") {
            for (const Json& part : list(member(geometry, "geometries"))) add_geometry(part);
        }
    }

    // From a height, or else from a number of levels.
    std::optional<double> height_of(const Json& feature, const char* height_key, const char* levels_key) {
        for (const auto& [key, scale] : {std::pair{height_key, 1.0}, {levels_key, options_.level_height}}) {
            const std::string text = tag(feature, key);
            if (text.empty()) continue;
            if (const std::optional<double> value = parse_height(text); value && *value >= 0 && *value < 2000)
                return *value * scale;
            warnings_.add(
                error(fmt::format("{} '{}' cannot be read, so the height comes from elsewhere; write it in metres", key,
                                  printable(text)))
                    .what());
        }
        return std::nullopt;
    }

    void read_features(const Json& root) {
        const Json alone = member(root, "features").is_array() ? Json() : Json::array({root});
        const Json& features = alone.is_null() ? member(root, "features") : alone;
        const auto is_tagged = [](const Json& feature) {
            return std::ranges::any_of(std::array{"building", "building:part", "building:levels", "height"},
                                       [&](const char* key) { return !tag(feature, key).empty(); }) &&
                   tag(feature, "building") != "no";
        };
        // A file with no "building" tag at all is plain footprints. Otherwise its other areas are parks and the like.
        const bool mixed =
            std::any_of(features.begin(), features.end(), [](const Json& f) { return !tag(f, "building").empty(); });
        std::size_t other_areas = 0;
        std::size_t without_height = 0;
        for (const Json& feature : features) {
            ++number_;
            std::string name = tag(feature, "name");
            if (name.empty()) name = text_of(member(feature, "id"));
            buildings_.push_back({name.empty() ? fmt::format("building {}", number_) : printable(name, 200)});
            add_geometry(member(feature, "geometry").is_null() ? feature : member(feature, "geometry"));
            Building& building = buildings_.back();
            if (building.polygons.empty() || (mixed && !is_tagged(feature))) {
                if (building.polygons.empty() && !tag(feature, "building").empty())
                    warnings_.add(error("it has no Polygon or MultiPolygon, so it is left out and blocks nothing; "
                                        "export buildings as areas")
                                      .what());
                other_areas += building.polygons.empty() ? 0 : 1;
                buildings_.pop_back();
                continue;
            }
            const double bottom = height_of(feature, "min_height", "building:min_level").value_or(0);
            const double top = height_of(feature, "height", "building:levels").value_or(0);
            without_height += top > bottom ? 0 : 1;
            building.bottom = options_.base + bottom;
            building.top = options_.base + (top > bottom ? top : bottom + options_.default_height);
        }
        if (buildings_.empty()) throw InputError(file_, "the file has no building with a Polygon or MultiPolygon");
        if (other_areas > 0)
            warnings_.add(file_, fmt::format("areas that are not tagged as buildings are left out: {}; if they should "
                                             "block waves, give them a 'building' property",
                                             other_areas));
        if (without_height > 0) {
            warnings_.add(file_, fmt::format("buildings without a height or levels get {:g} m: {} of {}; their shadows "
                                             "are a guess, so give 'height' if you know better",
                                             options_.default_height, without_height, buildings_.size()));
        }
    }

    template <class Visit>
    void for_each_corner(Visit visit) {
        for (Building& building : buildings_) {
            for (std::vector<Ring>& polygon : building.polygons) {
                for (Ring& ring : polygon) std::ranges::for_each(ring, visit);
            }
        }
    }

    void project_all() {
        Vec2 low{180, 90};
        Vec2 high{-180, -90};
        for_each_corner([&](Vec2 corner) {
            if (std::abs(corner.x) > 180 || std::abs(corner.y) > 90) {
                throw InputError(
                    file_, fmt::format("({:g}, {:g}) is not a longitude and latitude; export as EPSG:4326, or name "
                                       "the projection in a 'crs' member",
                                       corner.x, corner.y));
            }
            low = {std::min(low.x, corner.x), std::min(low.y, corner.y)};
            high = {std::max(high.x, corner.x), std::max(high.y, corner.y)};
        });
        const Vec2 middle = (low + high) / 2;
        const Vec2 origin = options_.origin.value_or(middle);
        if (!options_.origin) {
            warnings_.add(file_,
                          fmt::format("the scene's origin is the middle of these buildings; to keep it there, give "
                                      "origin: {{longitude: {:.7f}, latitude: {:.7f}}}",
                                      origin.x, origin.y));
        }
        for_each_corner([&](Vec2& corner) {
            corner = project(corner, origin);
            if (length(corner) < 200e3) return;
            throw InputError(file_,
                             fmt::format("a building is over 200 km from the origin; the buildings' middle is at "
                                         "longitude {:.5f}, latitude {:.5f}",
                                         middle.x, middle.y));
        });
    }

    Location file_;
    const FootprintOptions& options_;
    Messages& warnings_;
    std::vector<Building> buildings_;
    std::size_t number_ = 0;
};

}  // namespace

std::vector<Object> parse_geojson(const std::string& text, const Location& file, const FootprintOptions& options,
                                  Messages& warnings) {
    const auto within_limit = [&](int depth, Json::parse_event_t /*event*/, Json& /*parsed*/) {
        if (depth > static_cast<int>(limits::nesting))
            throw InputError(file, fmt::format("nesting is limited to {} levels", limits::nesting));
        return true;
    };
    Json root;
    try {
        root = Json::parse(text, within_limit, true, true);
    } catch (const Json::parse_error& error) {
        const std::string_view what = error.what();
        throw InputError(locate(file, text, error.byte - 1),
                         "this is not valid JSON:" + printable(what.substr(what.find(':') + 1), 160));
    } catch (const Json::out_of_range&) {
        throw InputError(file, "a number is too large");
    }
    return FootprintReader(file, options, warnings).read(root);
}

}  // namespace risray
