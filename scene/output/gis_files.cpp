#include "scene/output/gis_files.hpp"

#include <fmt/core.h>

#include "scene/description/bearings.hpp"
#include "scene/geometry/shapes.hpp"
#include "scene/output/json_parts.hpp"
#include "scene/output/plots/png.hpp"
#include "scene/output/report/html.hpp"
#include "scene/reading/gdal/projection.hpp"
#include "scene/reading/gdal/raster.hpp"

namespace risray {
namespace {

// To a millimetre or so.
Json degrees_json(Vec2 on_earth) { return {std::round(on_earth.x * 1e8) / 1e8, std::round(on_earth.y * 1e8) / 1e8}; }

Json feature_json(Json properties, const char* type, Json coordinates) {
    return {{"type", "Feature"},
            {"properties", std::move(properties)},
            {"geometry", {{"type", type}, {"coordinates", std::move(coordinates)}}}};
}

std::string collection_text(Json features) {
    const Json collection{{"type", "FeatureCollection"}, {"features", std::move(features)}};
    return collection.dump(-1, ' ', false, Json::error_handler_t::replace) + "\n";
}

std::string legend_png(const ColourScale& scale) {
    Canvas canvas(90, 224);
    scale.draw_bar(canvas, {12, 12, 14, 200});
    return canvas.png(1.5);
}

class GisWriter {
public:
    GisWriter(const Scene& scene, const PowerMap& map)
        : scene_(scene),
          map_(map),
          grid_(map.grid),
          earth_(gdal::longitude_and_latitude(scene.where)),
          to_earth_(scene.coordinate_system, earth_, scene.where) {}

    std::string geotiff(const LayerKind& kind, const Layer& layer) const {
        const Layer values =
            from_the_top([&](std::size_t cell) { return std::isfinite(layer[cell]) ? layer[cell] : NAN; });
        return gdal::geotiff_bytes(image_of(values), scene_.coordinate_system,
                                   fmt::format("{} ({})", kind.title, kind.unit));
    }

    std::string coverage_geojson() const {
        Json features = Json::array();
        for (const double level :
             scene_.study ? std::vector{scene_.study->threshold_dbm} : std::vector{-100.0, -85.0, -70.0}) {
            const Layer covered =
                from_the_top([&](std::size_t cell) { return map_[LayerId::power][cell] >= level ? 1.0F : 0.0F; });
            Json areas = Json::array();
            for (gdal::Polygon& area : gdal::outlines_in(image_of(covered)))
                areas.push_back(area_json(std::move(area)));
            const double area = static_cast<double>(std::ranges::count(covered, 1)) * square(grid_.cell);
            features.push_back(
                feature_json({{"at_least_dbm", level}, {"area_m2", area}}, "MultiPolygon", std::move(areas)));
        }
        return collection_text(std::move(features));
    }

    std::string tiles_geojson(const std::vector<Tile>& tiles) const {
        Json features = Json::array();
        for (const Tile& tile : tiles) {
            const Vec2 place = to_earth_(tile.position.xy());
            const Vec2 facing = gdal::Projection(scene_.coordinate_system, gdal::system_about(place, scene_.where),
                                                 scene_.where)(tile.position.xy() + tile.frame.z.xy());
            features.push_back(
                feature_json({{"name", tile.name},
                              {"profile", tile.profile_type},
                              {"z_m", tile.position.z},
                              {"size_y_m", tile.size().y},
                              {"size_x_m", tile.size().x},
                              {"bearing_deg", std::fmod(degrees(std::atan2(facing.x, facing.y)) + 360, 360)},
                              {"elevation_deg", elevation_deg(tile.frame.z)}},
                             "Point", degrees_json(place)));
        }
        return collection_text(std::move(features));
    }

    std::string kmz(const std::vector<Tile>& tiles, const ColourScale& scale) const {
        const Vec2 far = grid_.far_corner();
        std::vector<Vec2> corners{grid_.corner, {far.x, grid_.corner.y}, far, {grid_.corner.x, far.y}};
        to_earth_.apply(corners);
        for (Vec2& corner : corners) corner.x = corners[0].x + std::remainder(corner.x - corners[0].x, 360);
        const auto [low, high] = bounds_of(corners);
        std::string kml = fmt::format(
            R"(<?xml version="1.0" encoding="UTF-8"?>
<kml xmlns="http://www.opengis.net/kml/2.2"><Document><name>risray</name>
<GroundOverlay><name>Received power</name><Icon><href>power.png</href></Icon>
<LatLonBox><north>{:.9f}</north><south>{:.9f}</south><east>{:.9f}</east><west>{:.9f}</west></LatLonBox></GroundOverlay>
<ScreenOverlay><name>Legend</name><Icon><href>legend.png</href></Icon>
<overlayXY x="0" y="1" xunits="fraction" yunits="fraction"/><screenXY x="0" y="1" xunits="fraction" yunits="fraction"/></ScreenOverlay>
)",
            high.y, low.y, high.x, low.x);
        const auto mark = [&](const auto& entry) {
            const Vec2 place = to_earth_(entry.position.xy());
            kml += fmt::format(
                "<Placemark><name>{}</name><Point><coordinates>{:.8f},{:.8f}</coordinates></Point></Placemark>\n",
                escape_html(entry.name), place.x, place.y);
        };
        std::ranges::for_each(scene_.transmitters, mark);
        std::ranges::for_each(tiles, mark);
        return gdal::zip_bytes({{"doc.kml", kml + "</Document></kml>\n"},
                                {"power.png", overlay_png(low, high, scale)},
                                {"legend.png", legend_png(scale)}});
    }

private:
    template <class ValueOf>
    Layer from_the_top(const ValueOf& value_of) const {
        Layer values;
        for (std::size_t row = grid_.rows; row-- > 0;) {
            for (int column = 0; column < grid_.columns; ++column)
                values.push_back(value_of(row * grid_.columns + column));
        }
        return values;
    }

    gdal::Image image_of(const Layer& values) const {
        return {values, grid_.columns, {grid_.corner.x, grid_.cell, 0, grid_.far_corner().y, 0, -grid_.cell}};
    }

    // Wound as RFC 7946 asks.
    Json area_json(gdal::Polygon area) const {
        Json rings = Json::array();
        for (Ring& ring : area) {
            if ((signed_area(ring) > 0) != rings.empty()) std::ranges::reverse(ring);
            to_earth_.apply(ring);
            Json& corners = rings.emplace_back(Json::array());
            for (const Vec2 corner : ring) corners.push_back(degrees_json(corner));
        }
        return rings;
    }

    // Its pixels follow the meridians and parallels. Along a row, the projection is taken to be straight for a while.
    std::string overlay_png(Vec2 low, Vec2 high, const ColourScale& scale) const {
        constexpr int stretch = 32;  // pixels
        constexpr std::uint32_t opacity = 0xC0000000;
        const double fineness = std::min(4.0, 2048.0 / std::max(grid_.columns, grid_.rows));
        const int columns = stretch * static_cast<int>(std::ceil(fineness * grid_.columns / stretch));
        const int rows = static_cast<int>(std::ceil(fineness * grid_.rows));
        const gdal::Projection to_scene(earth_, scene_.coordinate_system, scene_.where);
        std::vector<std::uint32_t> pixels;
        for (int row = 0; row < rows; ++row) {
            std::vector<Vec2> knots;
            for (int column = 0; column <= columns; column += stretch)
                knots.push_back(
                    {std::lerp(low.x, high.x, 1.0 * column / columns), std::lerp(high.y, low.y, (row + 0.5) / rows)});
            to_scene.apply(knots);
            for (int column = 0; column < columns; ++column) {
                const Vec2* before = &knots[column / stretch];
                const float level = power_at(before[0] + (column % stretch + 0.5) / stretch * (before[1] - before[0]));
                pixels.push_back(std::isfinite(level) ? opacity | scale(level) : 0);
            }
        }
        return png_bytes(pixels, columns, true);
    }

    float power_at(Vec2 point) const {
        const Vec2 place = (point - grid_.corner) / grid_.cell;
        if (!(place.x >= 0 && place.y >= 0 && place.x < grid_.columns && place.y < grid_.rows)) return NAN;
        return map_[LayerId::power]
                   [static_cast<std::size_t>(place.y) * grid_.columns + static_cast<std::size_t>(place.x)];
    }

    const Scene& scene_;
    const PowerMap& map_;
    const MapGrid& grid_;
    std::string earth_;
    gdal::Projection to_earth_;
};

}  // namespace

void write_gis_files(const Scene& scene, const PowerMap& map, const std::vector<Tile>& tiles, const ColourScale& scale,
                     const std::filesystem::path& under, ResultFolder& folder) {
    const GisWriter writer(scene, map);
    map.for_each_layer([&](const LayerKind& kind, const Layer& layer) {
        folder.write(under / (std::string(kind.name) + ".tif"), writer.geotiff(kind, layer));
    });
    folder.write(under / "map.kmz", writer.kmz(tiles, scale));
    folder.write(under / "tiles.geojson", writer.tiles_geojson(tiles));
    folder.write(under / "coverage.geojson", writer.coverage_geojson());
}

}  // namespace risray
