#pragma once

#include "scene/description/scene.hpp"
#include "scene/output/plots/axes.hpp"

namespace risray {

/// The z of the ground at a point.
using GroundLevel = std::function<double(Vec2)>;

/// Where some objects are cut at a z, or at a height above `ground`. Each two points make a line.
std::vector<Vec2> wall_lines(std::span<const Object> objects, double height, const GroundLevel& ground = {});
/// At the map's height.
std::vector<Vec2> wall_lines(std::span<const Object> objects, const MapGrid& grid);

/// The parts of those lines that the axes show, on the canvas.
std::vector<Vec2> shown_lines(const Axes& axes, std::span<const Vec2> lines);

void draw_walls(Canvas& canvas, const Axes& axes, std::span<const Vec2> lines);

void draw_outline(Canvas& canvas, const Axes& axes, const Ring& ring, const Pen& pen);

/// Transmitters, repeaters, receivers and tiles, with their names.
void draw_devices(Canvas& canvas, const Axes& axes, const Scene& scene, const std::vector<Tile>& tiles);

/// What the marks mean, in one row.
void draw_plan_key(Canvas& canvas, Vec2 left, bool has_repeaters);

}  // namespace risray
