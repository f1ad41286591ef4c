#include <fmt/core.h>

#include "scene/description/limits.hpp"
#include "scene/geometry/shapes.hpp"
#include "scene/reading/gdal/projection.hpp"
#include "scene/reading/gdal/raster.hpp"
#include "scene/reading/land/ascii_grid.hpp"
#include "scene/reading/land/entries.hpp"
#include "scene/reading/land/map_file.hpp"
#include "scene/reading/land/relief.hpp"
#include "scene/reading/sections.hpp"
#include "scene/reading/text/formats.hpp"
#include "scene/reading/text/strings.hpp"
#include "scene/reading/text/text_file.hpp"

namespace risray {
namespace {

using namespace std::string_view_literals;

constexpr double whole_posts = 250'000;  // a larger grid is cut to the scene

class TerrainReader {
public:
    TerrainReader(Fields& fields, ReadContext& context)
        : fields_(fields),
          context_(context),
          path_(context.path(fields["terrain"])),
          file_(Location::in(path_.string())),
          bytes_(context.data_file(path_, fields["terrain"].where())),
          job_(file_),
          raster_(open()) {
        if (raster_.bands() > 2 || raster_.has_a_palette())
            throw InputError(file_, "this is a picture in colours, and not a grid of heights; export the heights");
        const std::optional<gdal::GeoTransform> transform = raster_.transform();
        if (!transform || !(std::abs((*transform)[1] * (*transform)[5] - (*transform)[2] * (*transform)[4]) > 0))
            throw InputError(file_, "the file does not say where it lies; export it as a GeoTIFF with its coordinates");
        transform_ = *transform;
        find_the_systems();
    }

    std::vector<Triangle> read() {
        double tolerance = 0.25;  // m
        fields_.optional("tolerance", [&](const Value& v) { tolerance = v.number(Dimension::length, {0, 100}); });
        const gdal::PixelWindow window = wanted_window();
        const Relief relief = relief_in(window);
        const auto posts = relief_triangles(relief, tolerance);
        if (posts.size() > limits::triangles)
            throw InputError(file_, limits::too_many_triangles() + "; give a smaller 'area' or a larger 'tolerance'");
        std::vector<Vec2> corners;
        for (const auto& triangle : posts) {
            for (const auto [column, row] : triangle)
                corners.push_back(place_of(window.column + column, window.row + row));
        }
        gdal::Projection(own_system_, scene_system_, file_).apply(corners);
        std::vector<Triangle> triangles(posts.size());
        for (std::size_t i = 0; i < corners.size(); ++i)
            triangles[i / 3][i % 3] = {corners[i].x, corners[i].y, relief.at(posts[i / 3][i % 3])};
        return triangles;
    }

private:
    gdal::Raster open() {
        const Sidecars sidecars = sidecars_of(path_, context_);
        const auto open_as = [&](const std::string& name, const char* driver, const Keys& extensions) {
            for (const std::string& extension : extensions) {
                if (std::optional<std::string> part = sidecars(extension))
                    job_.add_file("heights." + extension, sidecars_[extension] = std::move(*part));
            }
            job_.add_file(name, bytes_);
            return gdal::Raster(job_, name, driver);
        };
        if (std::ranges::count(std::array{"II*\0"sv, "MM\0*"sv, "II+\0"sv, "MM\0+"sv},
                               std::string_view(bytes_).substr(0, 4)) > 0)
            return open_as("heights.tif", "GTiff", {"tfw"});
        refuse_foreign_format(bytes_, file_);
        if (lower(path_.extension().string()) == ".hgt") return open_as(path_.filename().string(), "SRTMHGT", {});
        bytes_ = trim(decode_text(std::move(bytes_), file_, context_.scene.warnings));
        if (lower(bytes_.substr(0, 300)).find("ncols") == std::string::npos)
            throw InputError(file_, "this is no GeoTIFF, SRTM .hgt or ASCII grid; convert it with gdal_translate");
        check_ascii_grid(bytes_, file_);
        job_.set_option("AAIGRID_DATATYPE", "Float64");
        return open_as("heights.asc", "AAIGrid", {"prj"});
    }

    Vec2 place_of(double column, double row) const {
        const gdal::GeoTransform& t = transform_;
        return {t[0] + (column + 0.5) * t[1] + (row + 0.5) * t[2], t[3] + (column + 0.5) * t[4] + (row + 0.5) * t[5]};
    }

    Vec2 post_at(Vec2 place) const {
        const Vec2 along{transform_[1], transform_[4]};
        const Vec2 down{transform_[2], transform_[5]};
        const Vec2 offset = place - place_of(0, 0);
        return Vec2{cross(offset, down), cross(along, offset)} / cross(along, down);
    }

    void find_the_systems() {
        const Vec2 middle = place_of((raster_.whole().columns - 1) / 2.0, (raster_.whole().rows - 1) / 2.0);
        own_system_ = fields_.has("crs") ? gdal::named_system(fields_["crs"].text(), fields_["crs"].where())
                                         : raster_.coordinate_system();
        if (!own_system_.empty()) {
            scene_system_ = system_for_a_file(own_system_, middle, file_, context_);
        } else if (std::hypot(transform_[1], transform_[4]) < 0.01) {
            throw InputError(file_,
                             "the grid names no coordinate system, and its cells are too small for metres; if "
                             "they are degrees, give the entry 'crs: EPSG:4326'");
        } else if (!context_.scene.coordinate_system.empty()) {
            context_.scene.warnings.add(file_,
                                        "the grid names no coordinate system, so its numbers are taken as the "
                                        "scene's metres; if they are not, give the entry its 'crs'");
        }
    }

    std::optional<Bounds> wanted_area() const {
        if (fields_.has("area")) return read_bounds(fields_["area"], context_);
        if (1.0 * raster_.whole().columns * raster_.whole().rows <= whole_posts) return std::nullopt;
        const std::optional<Bounds> bounds = bounds_of_interest(context_);
        if (!bounds) return std::nullopt;
        const double margin = std::max(300.0, length(bounds->high - bounds->low) / 10);
        return Bounds{bounds->low - Vec2{margin, margin}, bounds->high + Vec2{margin, margin}};
    }

    gdal::PixelWindow wanted_window() const {
        gdal::PixelWindow window = raster_.whole();
        if (const std::optional<Bounds> area = wanted_area()) {
            std::vector<Vec2> corners{area->low, {area->low.x, area->high.y}, area->high, {area->high.x, area->low.y}};
            gdal::Projection(scene_system_, own_system_, file_).apply(corners);
            for (Vec2& corner : corners) corner = post_at(corner);
            const auto [low, high] = bounds_of(corners);
            const auto within = [](double post, int count) {
                return static_cast<int>(post > 0 ? std::min<double>(post, count) : 0);
            };
            const int column = within(low.x - 1, window.columns);
            const int row = within(low.y - 1, window.rows);
            window = {column, row, within(high.x + 3, window.columns) - column, within(high.y + 3, window.rows) - row};
        }
        if (std::min(window.columns, window.rows) < 2)
            throw InputError(file_,
                             "the grid does not cover the scene's map and devices; check its 'crs' and the 'origin'");
        if (std::max(window.columns, window.rows) > limits::terrain_side)
            throw InputError(file_, fmt::format("a terrain is limited to {0} by {0} heights; give a smaller 'area', or "
                                                "thin it with gdalwarp -tr",
                                                limits::terrain_side));
        return window;
    }

    double unit() const {
        if (fields_.has("height_unit")) return read_height_unit(fields_["height_unit"]);
        const std::string name = lower(raster_.unit());
        if (name.empty() || name == "m" || name.starts_with("met")) {
            if (name.empty() && own_system_.find("foot") != std::string::npos)
                context_.scene.warnings.add(file_,
                                            "the grid's plan is in feet, but it gives no unit for its heights, so "
                                            "they are taken as metres; give 'height_unit: ft' or 'm'");
            return 1;
        }
        if (name.starts_with("ft") || name.ends_with("foot") || name.ends_with("feet")) return 0.3048;
        throw InputError(file_, fmt::format("the heights are in '{}'; give 'height_unit'", printable(name)));
    }

    Relief relief_in(const gdal::PixelWindow& window) const {
        constexpr Span on_earth{-1000, 9000};  // m
        Relief relief{window.columns, window.rows, raster_.read(window)};
        const double scale = unit();
        for (float& height : relief.heights) {
            height = static_cast<float>(scale * height);
            if (!(height > on_earth.from && height < on_earth.to)) height = NAN;
        }
        if (std::ranges::all_of(relief.heights, [](float height) { return std::isnan(height); }))
            throw InputError(file_, "the grid has no heights where the scene lies; check its 'crs' and 'height_unit'");
        if (const std::size_t voids = fill_voids(relief); voids > 0) {
            context_.scene.warnings.add(file_, fmt::format("{} of {} heights are missing, and are filled in from their "
                                                           "neighbours, so the ground there is a guess",
                                                           voids, relief.heights.size()));
        }
        return relief;
    }

    Fields& fields_;
    ReadContext& context_;
    std::filesystem::path path_;
    Location file_;
    std::string bytes_;
    std::map<std::string, std::string> sidecars_;
    gdal::Job job_;
    gdal::Raster raster_;
    gdal::GeoTransform transform_{};
    std::string own_system_, scene_system_;  // both empty if the file has none
};

}  // namespace

std::vector<Object> read_terrain(Fields& fields, ReadContext& context) {
    Material material = read_object_material(fields, context);
    material.thickness.reset();
    return {{.name = "terrain",
             .material = material,
             .triangles = TerrainReader(fields, context).read(),
             .kind = Object::Kind::terrain}};
}

}  // namespace risray
