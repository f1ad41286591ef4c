#include "scene/paths/plate_passes.hpp"

namespace risray {
namespace {

// How far along `straight` it meets the plate's plane in a way that the plate can hinder.
std::optional<double> distance_to_plane(const World& world, const Plate& plate, const Straight& straight) {
    const auto on_its_wall = [&](const Interaction* turn) {
        return turn != nullptr && turn->step.reflects() && plate.lies_on(world.facets()[turn->step.place].plane);
    };
    const double rate = dot(straight.direction, plate.frame.z);
    if (on_its_wall(straight.last))
        return plate.faces(straight.direction) ? std::optional(straight.length) : std::nullopt;
    // Nothing goes through a plate on an opaque wall that the wall would not have stopped.
    if (on_its_wall(straight.first) || (plate.wall != no_index && !world.panes()[plate.wall].transmits))
        return std::nullopt;
    const double distance = -plate.plane().height(straight.from) / rate;
    return distance > 0 && distance < straight.length ? std::optional(distance) : std::nullopt;
}

// Whether no wall stands between a point of the plate's plane and the plate, on the side that `height` is on.
bool is_beside(const Site& site, const Plate& plate, Vec2 point, double height) {
    const Vec2 half = plate.size / 2;
    const Vec2 nearest{std::clamp(point.x, -half.x, half.x), std::clamp(point.y, -half.y, half.y)};
    const double lift = std::copysign(2 * Plate::mounting_gap, height);
    Crossings crossings;
    return nearest == point || site.rays.passes({plate.at(point, lift), plate.at(0.99 * nearest, lift)}, 0, crossings);
}

}  // namespace

double detour_over(Vec2 size, const Vec3& source, const Vec3& target) {
    const Vec2 half = size / 2;
    const Vec3 crossing = source + source.z / (source.z - target.z) * (target - source);
    // Over the side on which `across` is `at`, with `along` running along it.
    const auto over_side = [&](double Vec3::* across, double at, double Vec3::* along, double reach) {
        const double near = square(source.*across - at) + square(source.z);
        const double far = square(target.*across - at) + square(target.z);
        const double share = 1 / (1 + std::sqrt(far / near));
        const double place = std::clamp(std::lerp(source.*along, target.*along, share), -reach, reach);
        return std::sqrt(near + square(source.*along - place)) + std::sqrt(far + square(target.*along - place));
    };
    double shortest = infinity;
    if (std::abs(crossing.x) > half.x)
        shortest = over_side(&Vec3::x, std::copysign(half.x, crossing.x), &Vec3::y, half.y);
    if (std::abs(crossing.y) > half.y)
        shortest = std::min(shortest, over_side(&Vec3::y, std::copysign(half.y, crossing.y), &Vec3::x, half.x));
    return shortest == infinity ? 0 : std::max(0.0, shortest - length(target - source));
}

PlatePasses plates_passed(const Site& site, const Leg& leg, Index own, double reach) {
    PlatePasses passes;
    if (site.plates.empty()) return passes;
    // A way that is no longer than the leg and the largest detour stays within an ellipsoid about the unfolded leg.
    const double max_detour = reach * site.wavelength / (2 * pi);
    const double width = std::sqrt(max_detour * (2 * leg.length + max_detour)) / 2;
    for (const Straight& straight : leg.straights()) {
        const auto is_near = [&](const Box& box) {
            return box.padded(width).is_met(straight.from, straight.direction,
                                            {-straight.travelled, leg.length - straight.travelled});
        };
        site.for_each_plate(is_near, [&](Index index) {
            if (index == own && straight.last == nullptr) return;
            const Plate& plate = site.plates[index];
            const Vec3 aside = cross(plate.centre - straight.from, straight.direction);
            if (dot(aside, aside) > square(width + (plate.size.x + plate.size.y) / 2)) return;
            const std::optional<double> distance = distance_to_plane(site.world, plate, straight);
            if (!distance) return;
            const Vec2 point = plate.to_local(straight.from + *distance * straight.direction).xy();
            const Vec3 direction = plate.frame.to_local(straight.direction);
            const double travelled = straight.travelled + *distance;
            if (std::min(travelled, leg.length - travelled) * std::abs(direction.z) < tolerance::contact) return;
            if ((length(point) - length(plate.size) / 2) * std::abs(direction.z) > width) return;
            PlatePass pass{index, Vec3{point.x, point.y, 0} - travelled * direction,
                           Vec3{point.x, point.y, 0} + (leg.length - travelled) * direction, travelled};
            pass.reach = reach;
            pass.detour = detour_over(plate.size, pass.source, pass.target);
            if (pass.detour < max_detour && is_beside(site, plate, point, pass.source.z)) passes.push_back(pass);
        });
    }
    std::ranges::sort(passes, {}, [](const PlatePass& pass) { return std::pair(pass.travelled, pass.plate); });
    return passes;
}

}  // namespace risray
