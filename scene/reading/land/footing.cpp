#include "scene/reading/land/footing.hpp"

namespace risray {

std::optional<Span> Footing::along(const std::vector<Vec2>& line) const {
    constexpr double step = 2;  // m
    constexpr double max_steps = 200;
    if (ground == nullptr || line.empty()) return Span{lift, lift};
    Span heights;
    for (std::size_t i = 0; i < line.size(); ++i) {
        const Vec2 side = line[std::min(i + 1, line.size() - 1)] - line[i];
        const double steps = std::min(std::floor(length(side) / step) + 1, max_steps);
        for (double done = 0; done < steps; ++done) {
            const std::optional<double> height = at(line[i] + done / steps * side);
            if (!height) return std::nullopt;
            heights = {std::min(heights.from, *height), std::max(heights.to, *height)};
        }
    }
    return heights;
}

// Heights count from the lowest ground at the walls, as in OpenStreetMap.
Span Footing::elevation(const Span& along_the_walls, double bottom, double top) const {
    constexpr double foundations = 0.5;  // m, so that no gap opens under a wall
    constexpr double lowest_eaves = 2.5;
    const bool is_sunk = ground != nullptr && lift + bottom == 0;
    return {along_the_walls.from + bottom - (is_sunk ? foundations : 0),
            std::max(along_the_walls.from + top, along_the_walls.to + std::min(top, lowest_eaves))};
}

bool stands_on_the_ground(const Node& entry, const ReadContext& context) {
    const auto has = [&](const char* key) { return entry.find(key) != nullptr; };
    return has("above_ground") ||
           (context.has_terrain && !has("base") &&
            std::ranges::any_of(std::array{"footprints", "building", "wall", "vegetation"}, has));
}

Footing read_footing(Fields& entry, ReadContext& context) {
    Footing footing;
    entry.exclusive("base", "above_ground");
    for (const char* key : {"base", "above_ground"})
        entry.optional(key, [&](const Value& v) { footing.lift = v.coordinate(); });
    if (stands_on_the_ground(entry.value().node(), context)) footing.ground = &context.ground();
    return footing;
}

}  // namespace risray
