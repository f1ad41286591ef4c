#include "scene/reading/land/places.hpp"

#include <fmt/core.h>

#include "scene/description/limits.hpp"
#include "scene/geometry/ground.hpp"
#include "scene/parallel.hpp"
#include "scene/reading/gdal/projection.hpp"

namespace risray {
namespace {

Vec2 read_degrees(const Fields& fields) {
    return {fields["longitude"].number(Dimension::angle, {-180, 180}),
            fields["latitude"].number(Dimension::angle, {-90, 90})};
}

// The value of `key` in each entry of a section that has one.
std::vector<Value> values_in(const Node& root, const char* section, const char* key) {
    std::vector<Value> values;
    const Node::Entry* list = root.find(section);
    if (list == nullptr) return values;
    for (const Node::Pointer& entry : list->value->items) {
        if (const Node::Entry* found = entry->find(key)) values.emplace_back(*found->value, key);
    }
    return values;
}

Fields fields_of_a_place(const Value& value, Messages& errors) {
    Fields fields(value, {"x", "y", "longitude", "latitude", "z", "above_ground"}, errors);
    for (const char* metres : {"x", "y"}) {
        for (const char* degrees : {"longitude", "latitude"}) fields.exclusive(metres, degrees);
    }
    fields.exclusive("z", "above_ground");
    fields.finish();
    return fields;
}

void warn_if_in_degrees(const Value& value, Vec2 point, ReadContext& context) {
    constexpr double near = 0.3;  // degrees
    if (!context.origin || length(*context.origin) < 4 * near ||
        point == Vec2{std::round(point.x), std::round(point.y)})
        return;
    if (std::min(length(point - *context.origin), length(Vec2{point.y, point.x} - *context.origin)) > near) return;
    context.scene.warnings.add(value.where(),
                               "this looks like a longitude and a latitude, but a list is in metres from the origin; "
                               "write {latitude: ..., longitude: ..., above_ground: ...}");
}

}  // namespace

std::string read_origin(const Value& mapping, ReadContext& context) {
    const Vec2 origin = read_degrees(Fields(mapping, {"longitude", "latitude"}, context.errors));
    if (context.scene.coordinate_system.empty()) context.origin = origin;
    return gdal::system_about(origin, mapping.where());
}

void read_coordinate_system(Fields& root, ReadContext& context) {
    std::string& system = context.scene.coordinate_system;
    root.exclusive("crs", "origin");
    root.optional("origin", [&](const Value& v) { system = read_origin(v, context); });
    root.optional("crs", [&](const Value& v) {
        system = gdal::named_system(v.text(), v.where());
        const std::optional<Bounds> bounds = bounds_of_interest(context);
        if (bounds && !gdal::is_in_metres(system, (bounds->low + bounds->high) / 2.0, v.where()))
            throw v.error(
                "a unit of this system is not a metre on the ground where the scene's map and devices lie; "
                "give a local one, such as a UTM zone, or else an 'origin'");
    });
    for (const Value& origin : values_in(*context.root, "geometry", "origin")) {
        if (system.empty()) attempt(context.errors, [&] { system = read_origin(origin, context); });
    }
    for (const Value& position : values_in(*context.root, "transmitters", "position")) {
        if (!system.empty() || position.node().find("latitude") == nullptr) continue;
        attempt(context.errors, [&] {
            context.origin = read_degrees(fields_of_a_place(position, context.errors));
            system = gdal::system_about(*context.origin, position.where());
        });
    }
}

std::string system_for_a_file(const std::string& own, Vec2 middle, const Location& file, ReadContext& context) {
    std::string& system = context.scene.coordinate_system;
    if (!system.empty()) return system;
    if (gdal::is_in_metres(own, middle, file)) return system = own;
    const Vec2 origin = gdal::Projection(own, gdal::longitude_and_latitude(file), file)(middle);
    if (!(std::abs(origin.x) <= 360 && std::abs(origin.y) <= 90)) {
        throw InputError(file,
                         fmt::format("({:g}, {:g}) has no place in the file's coordinate system, which for "
                                     "GeoJSON is longitude and latitude; name the true one, as in crs: EPSG:25832",
                                     middle.x, middle.y));
    }
    context.origin = Vec2{std::remainder(origin.x, 360), origin.y};
    context.scene.warnings.add(file,
                               fmt::format("the scene's origin is the middle of this file; to keep it there, give "
                                           "origin: {{longitude: {:.7f}, latitude: {:.7f}}}",
                                           context.origin->x, origin.y));
    return system = gdal::system_about(*context.origin, file);
}

Vec2 scene_point(Vec2 on_earth, const Location& where, ReadContext& context) {
    const std::string& system = context.scene.coordinate_system;
    if (system.empty())
        throw InputError(where, "the scene has no place on the earth; give it origin: {longitude: ..., latitude: ...}");
    if (!context.from_earth)
        context.from_earth = std::make_shared<gdal::Projection>(gdal::longitude_and_latitude(where), system, where);
    const Vec2 point = (*context.from_earth)(on_earth);
    if (length(point) < (context.origin ? limits::from_the_origin : limits::coordinate)) return point;
    throw InputError(where,
                     fmt::format("latitude {:g}, longitude {:g} is over {:g} km from the scene's origin; the two "
                                 "may be swapped",
                                 on_earth.y, on_earth.x, limits::from_the_origin / 1e3));
}

double ground_height(Vec2 point, const Location& where, ReadContext& context) {
    if (const std::optional<double> height = context.ground().height_at(point)) return *height;
    if (!context.errors.empty()) throw AlreadyReported();
    throw InputError(where, fmt::format("there is no ground at ({:.1f}, {:.1f}) to stand on; check the place, or widen "
                                        "the ground or the terrain's 'area'",
                                        point.x, point.y));
}

Vec2 read_plan_point(const Value& value, ReadContext& context) {
    if (!value.is_mapping()) return value.point2();
    const Fields fields = fields_of_a_place(value, context.errors);
    if (fields.has("x") || fields.has("y")) return {fields["x"].coordinate(), fields["y"].coordinate()};
    return scene_point(read_degrees(fields), value.where(), context);
}

Vec3 read_position(const Value& value, ReadContext& context) {
    if (!value.is_mapping()) {
        warn_if_in_degrees(value, value.point3().xy(), context);
        return value.point3();
    }
    const Vec2 point = read_plan_point(value, context);
    const Fields fields = fields_of_a_place(value, context.errors);
    if (fields.has("z")) return {point.x, point.y, fields["z"].coordinate()};
    return {point.x, point.y, fields["above_ground"].coordinate() + ground_height(point, value.where(), context)};
}

Bounds read_bounds(const Value& value, ReadContext& context) {
    const std::vector<Value> corners = value.items(2, "two opposite corners, [[x, y], [x, y]]");
    const auto [low, high] = bounds_of({read_plan_point(corners[0], context), read_plan_point(corners[1], context)});
    if (low.x == high.x || low.y == high.y) throw value.error("the corners must differ in both x and y");
    return {low, high};
}

std::optional<Bounds> bounds_of_interest(ReadContext& context) {
    std::vector<Value> places;
    for (const auto& [section, stem] : named_sections)
        std::ranges::copy(values_in(*context.root, section, "position"), std::back_inserter(places));
    std::vector<Value> lines = values_in(*context.root, "receivers", "route");
    for (const char* key : {"area", "polygon"}) {
        const Node::Entry* map = context.root->find("map");
        if (map != nullptr && map->value->find(key) != nullptr) lines.emplace_back(*map->value->find(key)->value, key);
    }
    for (const Value& line : lines) {
        if (line.is_list()) std::ranges::copy(line.items(), std::back_inserter(places));
    }
    std::vector<Vec2> points;
    Messages reported_later;
    for (const Value& place : places) {
        attempt(reported_later, [&] {
            points.push_back(place.node().items.size() == 3 ? place.point3().xy() : read_plan_point(place, context));
        });
    }
    if (points.empty()) return std::nullopt;
    const auto [low, high] = bounds_of(points);
    return Bounds{low, high};
}

std::shared_ptr<const HeightGrid> ground_under(const MapGrid& grid, const Location& where, ReadContext& context) {
    if (static_cast<double>(grid.cell_count() * grid.samples_per_cell()) > limits::map_cells)
        throw InputError(where, fmt::format("a map on the ground is limited to {:g} samples", limits::map_cells));
    const double step = grid.cell / grid.samples;
    HeightGrid result{grid.corner + Vec2{step / 2, step / 2}, step,
                      static_cast<std::size_t>(grid.columns) * grid.samples,
                      std::vector<float>(grid.cell_count() * grid.samples_per_cell())};
    const auto node = [&](std::size_t i) {
        const std::size_t row = i / result.columns;
        return result.first + step * Vec2{static_cast<double>(i % result.columns), static_cast<double>(row)};
    };
    const Ground& ground = context.ground();
    parallel_for(result.heights.size() / result.columns, [&](std::size_t row) {
        for (std::size_t i = row * result.columns; i < (row + 1) * result.columns; ++i)
            result.heights[i] = static_cast<float>(ground.height_at(node(i)).value_or(NAN));
    });
    // Cells that no figure counts may lie beyond the ground. They take a neighbour's height.
    const auto known = std::ranges::find_if(result.heights, [](float height) { return !std::isnan(height); });
    float last = known != result.heights.end() ? *known : 0;
    const Bounds area{grid.corner, grid.corner + grid.extent};
    for (std::size_t i = 0; i < result.heights.size(); ++i) {
        if (std::isnan(result.heights[i]) && area.holds(node(i)) &&
            (grid.polygon.empty() || encloses(grid.polygon, node(i))))
            ground_height(node(i), where, context);
        last = result.heights[i] = std::isnan(result.heights[i]) ? last : result.heights[i];
    }
    return std::make_shared<const HeightGrid>(std::move(result));
}

}  // namespace risray
