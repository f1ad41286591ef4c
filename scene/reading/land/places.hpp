// Places on the earth and on the ground, in the scene's own coordinates.
#pragma once

#include "scene/reading/context.hpp"

namespace risray {

/// A rectangle in the plan.
struct Bounds {
    Vec2 low, high;

    bool holds(Vec2 point) const {
        return point.x >= low.x && point.y >= low.y && point.x <= high.x && point.y <= high.y;
    }
};

/// Sets the scene's coordinate system from `crs` or `origin`, else from the first entry of `geometry` with an origin,
/// else from the first transmitter that has a latitude.
void read_coordinate_system(Fields& root, ReadContext& context);

/// The system about `{longitude: ..., latitude: ...}`.
std::string read_origin(const Value& mapping, ReadContext& context);

/// The system that a file in `own` is to be converted to, given its middle. The first file sets the scene's if that
/// has none: to its own if that is in metres, and else to one about its middle.
std::string system_for_a_file(const std::string& own, Vec2 middle, const Location& file, ReadContext& context);

/// From a longitude and latitude. Throws InputError at `where` if it is far from the scene, or the scene is nowhere.
Vec2 scene_point(Vec2 on_earth, const Location& where, ReadContext& context);

/// Throws InputError at `where` beyond the ground's edge.
double ground_height(Vec2 point, const Location& where, ReadContext& context);

/// [x, y], or a mapping with x and y or with longitude and latitude.
Vec2 read_plan_point(const Value& value, ReadContext& context);

/// [x, y, z], or such a mapping with `z` or `above_ground`.
Vec3 read_position(const Value& value, ReadContext& context);

/// Two opposite corners.
Bounds read_bounds(const Value& value, ReadContext& context);

/// Around the scene's map, devices and tiles, as far as they can be read before its geometry.
std::optional<Bounds> bounds_of_interest(ReadContext& context);

/// The ground under each sample of a map. Throws InputError at `where` if a cell has none.
std::shared_ptr<const HeightGrid> ground_under(const MapGrid& grid, const Location& where, ReadContext& context);

}  // namespace risray
