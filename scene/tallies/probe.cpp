#include "scene/tallies/probe.hpp"

#include "scene/parallel.hpp"
#include "scene/rays/random.hpp"

namespace risray {
namespace {

/// What the planes so far leave of a pane, relative to a probe's centre.
struct Obstacle {
    Convex<Vec3> corners;
    Vec3 normal;
    Plane nearest;  // through its nearest point, and facing the centre

    void find_nearest() {
        double least = infinity;
        bool is_over_it = true;
        for (Vec3 from = corners.back(); const Vec3& to : corners) {
            const Vec3 side = to - from;
            const Vec3 point = from + std::clamp(-dot(from, side) / (dot(side, side) + 1e-300), 0.0, 1.0) * side;
            if (const double distance = length(point); distance < least)
                nearest = {-point / (distance + 1e-300), -distance};
            least = -nearest.offset;
            is_over_it &= dot(cross(from, to), normal) >= 0;
            from = to;
        }
        if (is_over_it) nearest = Plane::through(corners[0], normal).facing({});
    }
};

std::vector<Obstacle> obstacles_near(const World& world, const Probe& probe) {
    std::vector<Obstacle> found;
    world.tree().for_each_near(Box{probe.centre, probe.centre}.padded(probe.radius), [&](Index index) {
        const Pane& pane = world.panes()[index];
        if (std::abs(pane.plane.height(probe.centre)) > probe.radius || !pane.covers(probe.centre, probe.radius))
            return;
        Obstacle& obstacle = found.emplace_back(Obstacle{{}, pane.plane.normal});
        for (const Vec3& corner : pane.corners) obstacle.corners.push_back(corner - probe.centre);
        obstacle.find_nearest();
    });
    return found;
}

}  // namespace

double room_around(const Site& site, const Vec3& point) {
    constexpr int directions = 40;
    std::array<double, directions> distances{};
    for (int i = 0; i < directions; ++i)
        distances[i] = site.rays.first_hit(point, spiral_direction(i, directions)).distance;
    std::ranges::sort(distances);
    return distances[directions * 3 / 10];
}

double probe_scale(const Propagation& propagation) {
    return std::clamp(std::pow(propagation.effort(), -0.25), 0.4, 1.5);
}

double probe_radius(const Site& site, const Vec3& point, double distance) {
    constexpr double share_of_the_room = 0.25;
    constexpr double share_of_the_distance = 0.0075;
    const double radius =
        std::max(share_of_the_room * std::min(room_around(site, point), distance), share_of_the_distance * distance);
    return std::clamp(radius, 0.2, 8.0) * probe_scale(site.propagation);
}

double probe_radius(const Site& site, const Vec3& point, const std::vector<Device>& transmitters) {
    double distance = infinity;
    for (const Device& transmitter : transmitters)
        distance = std::min(distance, length(transmitter.position - site.world.origin() - point));
    return probe_radius(site, point, distance);
}

Probe probe_at(const Site& site, const Vec3& position, const Antenna& antenna,
               const std::vector<Device>& transmitters) {
    const Vec3 centre = site.world.spot_at(position);
    return {centre, probe_radius(site, centre, transmitters), &antenna};
}

std::vector<Probe> probes_at_receivers(const Site& site, const Scene& scene) {
    std::vector<Probe> probes(scene.receivers.size());
    parallel_for(probes.size(), [&](std::size_t i) {
        probes[i] = probe_at(site, scene.receivers[i].position, scene.receivers[i].antenna, scene.transmitters);
    });
    return probes;
}

// Each plane touches the nearest wall that the planes before it have left.
ProbeVolume::ProbeVolume(const World& world, const Probe& probe) : radius(probe.radius) {
    std::vector<Obstacle> obstacles = obstacles_near(world, probe);
    while (!obstacles.empty()) {
        const Plane cut =
            std::ranges::max_element(obstacles, {}, [](const Obstacle& one) { return one.nearest.offset; })->nearest;
        if (-cut.offset >= radius) break;
        if (planes.size() == max_planes) {
            radius = -cut.offset;
            break;
        }
        planes.push_back(cut);
        for (Obstacle& obstacle : obstacles) {
            clip(obstacle.corners, cut, tolerance::touching) ? obstacle.find_nearest() : obstacle.corners.clear();
        }
        std::erase_if(obstacles, [](const Obstacle& one) { return one.corners.empty(); });
    }

    // The level grows with the height, so what the ground cuts off below is cut off above too.
    const auto ground = std::ranges::find_if(planes, [](const Plane& plane) { return plane.normal.z > 0.9; });
    if (ground != planes.end()) planes.push_back({-ground->normal, std::min(ground->offset, -radius / 3)});

    constexpr int count = 200;
    static const std::array<Vec3, count> directions = [] {
        std::array<Vec3, count> all;
        for (int i = 0; i < count; ++i) all[i] = spiral_direction(i, count);
        return all;
    }();
    std::array<double, count> nearness;
    nearness.fill(1 / radius);
    for (const Plane& plane : planes) {
        const Vec3 scaled = plane.normal / std::min(plane.offset, -tolerance::hair);
        for (int i = 0; i < count; ++i) nearness[i] = std::max(nearness[i], dot(scaled, directions[i]));
    }
    for (const double inverse : nearness) {
        const double free = 1 / inverse;
        const double inner = std::min(free, radius / 2);
        volume += 4 * pi / 3 / count * free * free * free;
        inner_volume += 4 * pi / 3 / count * inner * inner * inner;
    }
}

}  // namespace risray
