#include "scene/paths/hop.hpp"

namespace risray {
namespace {

constexpr double max_subtense = 0.06;  // of a piece at the second tile, which takes its wave to come from one direction
constexpr double max_ripple = 3;   // rad by which a piece's field may turn from the second tile's centre to its edge
constexpr double max_pieces = 12;  // along each side

}  // namespace

Hop solve_hop(const Plate& source, Vec2 target_size, double wavelength, int in_shadows, const LegFrom& leg_from) {
    const auto leg_at = [&](Vec2 point) {
        TileLeg leg = leg_from(source.at(point, Plate::mounting_gap));
        const auto leaves_backwards = [&](const LegPart& part) { return dot(part.leg.departure, source.frame.z) <= 0; };
        leg.parts.erase(std::remove_if(leg.parts.begin(), leg.parts.end(), leaves_backwards), leg.parts.end());
        return leg;
    };
    const TileLeg central = leg_at({});
    bool is_seen = !central.parts.empty();
    bool is_shaded = false;
    for (const Vec2 corner : source.outline()) {
        if (in_shadows == 0) break;
        const TileLeg own = leg_at(0.95 * corner);
        is_seen |= !own.parts.empty();
        is_shaded |=
            own.parts.size() != central.parts.size() || std::ranges::any_of(own.parts, [&](const LegPart& part) {
                return !part.visible.empty() || part.trail.key != central.parts[0].trail.key;
            });
    }
    if (!is_seen) return {};

    const double distance = std::max(length(central.image), 10 * wavelength);
    const double widest =
        std::min(max_subtense, 2 * max_ripple * wavelength / (pi * std::max(target_size.x, target_size.y)));
    const auto count = [&](double side) {
        if (in_shadows == 0) return 1;
        return static_cast<int>(
            std::clamp<double>(std::ceil(side / (widest * distance)), is_shaded ? in_shadows : 1, max_pieces));
    };
    const Vector2<int> counts{count(source.size.x), count(source.size.y)};
    const Plate piece{.size = {source.size.x / counts.x, source.size.y / counts.y}};
    const double half_size = std::max(piece.size.x, piece.size.y) / 2;
    if (counts == Vector2<int>{1, 1} && !central.parts.empty()) return {{{}, half_size, central}};
    Hop hop;
    for (int i = 0; i < counts.x; ++i) {
        for (int j = 0; j < counts.y; ++j) {
            const Vec2 centre = Vec2{(i + 0.5) * piece.size.x, (j + 0.5) * piece.size.y} - source.size / 2;
            Outline outline;
            for (const Vec2 corner : piece.outline()) outline.push_back(centre + corner);
            if (TileLeg leg = leg_at(centre); !leg.parts.empty()) hop.push_back({{outline}, half_size, std::move(leg)});
        }
    }
    return hop;
}

}  // namespace risray
