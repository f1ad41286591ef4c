#include "scene/output/plots/floor_plan.hpp"

#include <algorithm>

namespace risray {
namespace {

constexpr Colour tile_colour = 0xE4407F;

void mark_transmitter(Canvas& canvas, Vec2 at) {
    canvas.polygon(std::array{at + Vec2{0, -6}, at + Vec2{5.5, 4}, at + Vec2{-5.5, 4}}, 0xD55E00, {paper, 1.2});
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

void label(Canvas& canvas, const Area& area, Vec2 at, const std::string& name) {
    constexpr double max_width = 110;
    const bool leftwards = at.x + 10 + std::min(max_width, canvas.text_width(name, 10)) > area.right();
    const double rise = at.y - 16 < area.top ? 10 : -10;
    canvas.text(at + Vec2{leftwards ? -8.0 : 8.0, rise}, name,
                {.anchor = {leftwards ? 1.0 : 0.0, 0.5}, .size = 10, .halo = true, .max_width = max_width});
}

}  // namespace

std::vector<Vec2> wall_lines(const Scene& scene, double height) {
    std::vector<Vec2> lines;
    for (const Object& object : scene.objects) {
        for (const Triangle& triangle : object.triangles) {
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

void draw_walls(Canvas& canvas, const Axes& axes, std::span<const Vec2> lines) {
    // Cairo's fixed-point coordinates overflow far outside the picture, so lines are cut to it first.
    std::vector<Vec2> shown;
    for (std::size_t i = 0; i + 1 < lines.size(); i += 2) {
        const Vec2 from = axes(lines[i]);
        const Vec2 step = axes(lines[i + 1]) - from;
        double first = 0;
        double last = 1;
        for (const auto [room, rate] : {Vec2{from.x - axes.area.left, step.x},
                                        {axes.area.right() - from.x, -step.x},
                                        {from.y - axes.area.top, step.y},
                                        {axes.area.bottom() - from.y, -step.y}}) {
            if (rate > 0) first = std::max(first, -(room + 0.01) / rate);
            if (rate < 0) last = std::min(last, -(room + 0.01) / rate);
            if (rate == 0 && room < -0.01) last = -1;
        }
        if (first < last) shown.insert(shown.end(), {from + first * step, from + last * step});
    }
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
    constexpr std::size_t max_labels = 20;
    const auto draw_all = [&](const auto& entries, const auto& mark) {
        for (const auto& entry : entries) {
            const Vec2 at = axes(entry.position.xy());
            if (!shows(axes.area, at)) continue;
            mark(entry, at);
            if (entries.size() <= max_labels) label(canvas, axes.area, at, entry.name);
        }
    };
    draw_all(scene.receivers,
             [&](const Device&, Vec2 at) { mark_receiver(canvas, at, scene.receivers.size() > max_labels ? 2 : 3.5); });
    draw_all(tiles, [&](const Tile& tile, Vec2 at) {
        const double width = length(tile.size().y * tile.frame.y.xy()) + length(tile.size().x * tile.frame.x.xy());
        mark_tile(canvas, at, {tile.frame.z.x, -tile.frame.z.y},
                  std::clamp(width / 2 * axes.area.width / axes.x.span(), 6.0, axes.area.width));
    });
    draw_all(scene.transmitters, [&](const Device&, Vec2 at) { mark_transmitter(canvas, at); });
}

void draw_plan_key(Canvas& canvas, Vec2 left) {
    const auto entry = [&](const char* name) {
        const Vec2 at = left + Vec2{7, 0};
        canvas.text(left + Vec2{19, 0}, name, {.size = 10});
        left.x += 36 + canvas.text_width(name, 10);
        return at;
    };
    mark_transmitter(canvas, entry("transmitter"));
    mark_receiver(canvas, entry("receiver"));
    mark_tile(canvas, entry("tile") + Vec2{0, 2}, {0, -1}, 6);
    const Vec2 wall = entry("wall");
    canvas.line(wall - Vec2{7, 0}, wall + Vec2{7, 0}, {ink, 1.6});
}

}  // namespace risray
