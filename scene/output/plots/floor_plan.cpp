#include "scene/output/plots/floor_plan.hpp"

#include <algorithm>
#include <ranges>
#include <utility>

#include "scene/output/plots/labels.hpp"

namespace risray {
namespace {

constexpr Colour tile_colour = 0xE4407F;
constexpr Colour transmitter_colour = 0xD55E00;

void mark_transmitter(Canvas& canvas, Vec2 at) {
    canvas.polygon(std::array{at + Vec2{0, -6}, at + Vec2{5.5, 4}, at + Vec2{-5.5, 4}}, transmitter_colour,
                   {paper, 1.2});
}

void mark_repeater(Canvas& canvas, Vec2 at) {
    canvas.polygon(std::array{at + Vec2{0, -6}, at + Vec2{6, 0}, at + Vec2{0, 6}, at + Vec2{-6, 0}}, transmitter_colour,
                   {paper, 1.2});
}

// A stroke along the beam, which tells the sectors of one site apart. Returns its tip.
Vec2 mark_boresight(Canvas& canvas, Vec2 at, const Antenna& antenna) {
    const auto& amplitude = antenna.pattern.amplitude;
    if (!amplitude || std::abs(amplitude({1, 0, 0})) < 1.5 * std::abs(amplitude({-1, 0, 0}))) return at;
    const Vec2 tip = at + 18 * Vec2{antenna.frame.x.x, -antenna.frame.x.y};
    canvas.line(at, tip, {paper, 3.5});
    canvas.line(at, tip, {transmitter_colour, 1.8});
    return tip;
}

void mark_receiver(Canvas& canvas, Vec2 at, double radius = 3.5) { canvas.disc(at, radius, paper, {ink, radius / 3}); }

// A bar along the tile with a stub on the side that it faces; a square if it faces up or down.
void mark_tile(Canvas& canvas, Vec2 at, Vec2 facing, double half_length) {
    if (length(facing) < 0.1) {
        canvas.polygon(std::array{at + Vec2{-4, -4}, at + Vec2{4, -4}, at + Vec2{4, 4}, at + Vec2{-4, 4}}, tile_colour,
                       {paper, 1.2});
        return;
    }
    facing = facing / length(facing);
    const Vec2 along = half_length * Vec2{-facing.y, facing.x};
    for (const auto& [colour, extra] : {std::pair{paper, 2.0}, {tile_colour, 0.0}}) {
        canvas.line(at - along, at + along, {colour, 3.5 + extra});
        canvas.line(at, at + 6 * facing, {colour, 1.5 + extra});
    }
}

bool shows(const Area& area, Vec2 at) {
    return at.x >= area.left - 1 && at.x <= area.right() + 1 && at.y >= area.top - 1 && at.y <= area.bottom() + 1;
}

}  // namespace

std::vector<Vec2> wall_lines(std::span<const Object> objects, double height, const GroundLevel& ground) {
    std::vector<Vec2> lines;
    for (const Object& object : objects) {
        if (ground && object.kind == Object::Kind::terrain) continue;
        for (Triangle triangle : object.triangles) {
            for (Vec3& corner : triangle) corner.z -= ground ? ground(corner.xy()) : 0;
            for (int i = 0; i < 3; ++i) {
                const Vec3& a = triangle[i];
                const Vec3& b = triangle[(i + 1) % 3];
                if ((a.z > height) != (b.z > height))
                    lines.push_back((a + (height - a.z) / (b.z - a.z) * (b - a)).xy());
            }
        }
    }
    return lines;
}

std::vector<Vec2> wall_lines(std::span<const Object> objects, const MapGrid& grid) {
    if (!grid.ground) return wall_lines(objects, grid.height);
    return wall_lines(objects, grid.height, [&](Vec2 point) { return grid.ground->at(point); });
}

// Cairo's fixed-point coordinates overflow far outside the picture, so lines are cut to it first.
std::vector<Vec2> shown_lines(const Axes& axes, std::span<const Vec2> lines) {
    const Vec2 rim = 1e-4 * Vec2{axes.x.span(), axes.y.span()};
    std::vector<Vec2> shown =
        lines_within(lines, Vec2{axes.x.low, axes.y.low} - rim, Vec2{axes.x.high, axes.y.high} + rim);
    for (Vec2& point : shown) point = axes(point);
    return shown;
}

void draw_walls(Canvas& canvas, const Axes& axes, std::span<const Vec2> lines) {
    const std::vector<Vec2> shown = shown_lines(axes, lines);
    const bool crowded = shown.size() > 2000;
    if (!crowded) canvas.segments(shown, {paper, 2.8});
    canvas.segments(shown, {ink, crowded ? 0.35 : 1.6});
}

void draw_outline(Canvas& canvas, const Axes& axes, const Ring& ring, const Pen& pen) {
    std::vector<Vec2> corners;
    for (std::size_t i = 0; !ring.empty() && i <= ring.size(); ++i) corners.push_back(axes(ring[i % ring.size()]));
    canvas.clip_to(axes.area);
    canvas.line(corners, pen);
    canvas.unclip();
}

void draw_devices(Canvas& canvas, const Axes& axes, const Scene& scene, const std::vector<Tile>& tiles) {
    constexpr std::size_t few = 20;
    constexpr std::size_t few_transmitters = 64;
    std::vector<std::tuple<Vec2, Vec2, std::string>> names;
    const auto draw_all = [&](const auto& entries, std::size_t max_named, const auto& mark) {
        for (const auto& entry : entries) {
            const Vec2 at = axes(entry.position.xy());
            if (!shows(axes.area, at)) continue;
            const Vec2 beside = mark(entry, at);
            if (entries.size() <= max_named) names.emplace_back(beside, beside - at, entry.name);
        }
    };
    draw_all(scene.receivers, few, [&](const Device&, Vec2 at) {
        mark_receiver(canvas, at, scene.receivers.size() > few ? 2 : 3.5);
        return at;
    });
    draw_all(tiles, few, [&](const Tile& tile, Vec2 at) {
        const double width = length(tile.size().y * tile.frame.y.xy()) + length(tile.size().x * tile.frame.x.xy());
        mark_tile(canvas, at, {tile.frame.z.x, -tile.frame.z.y},
                  std::clamp(width / 2 * axes.area.width / axes.x.span(), 6.0, axes.area.width));
        return at;
    });
    std::vector<Device> services;
    for (const Repeater& repeater : scene.repeaters) services.push_back(repeater.service);
    for (const auto& [devices, mark] :
         {std::pair{&std::as_const(services), &mark_repeater}, {&scene.transmitters, &mark_transmitter}}) {
        draw_all(*devices, few_transmitters, [&, draw = mark](const Device& device, Vec2 at) {
            const Vec2 tip = mark_boresight(canvas, at, device.antenna);
            draw(canvas, at);
            return tip;
        });
    }
    Labels labels(canvas, axes.area);
    for (const auto& [at, outwards, name] : std::views::reverse(names)) labels.add(at, outwards, name);
}

void draw_plan_key(Canvas& canvas, Vec2 left, bool has_repeaters) {
    const auto entry = [&](const char* name) {
        const Vec2 at = left + Vec2{7, 0};
        canvas.text(left + Vec2{19, 0}, name, {.size = 10});
        left.x += 36 + canvas.text_width(name, 10);
        return at;
    };
    mark_transmitter(canvas, entry("transmitter"));
    if (has_repeaters) mark_repeater(canvas, entry("repeater"));
    mark_receiver(canvas, entry("receiver"));
    mark_tile(canvas, entry("tile") + Vec2{0, 2}, {0, -1}, 6);
    const Vec2 wall = entry("wall");
    canvas.line(wall - Vec2{7, 0}, wall + Vec2{7, 0}, {ink, 1.6});
}

}  // namespace risray
