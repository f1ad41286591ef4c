#include "scene/rays/tile_hits.hpp"

namespace risray {
namespace {

Index facet_at(const Site& site, Index pane) { return pane != no_index ? site.world.panes()[pane].facet : no_index; }

}  // namespace

double distance_to_a_tile(const Site& site, const Ray& ray) {
    const Vec3 from = in_double_precision(ray.from);
    const Vec3 direction = in_double_precision(ray.direction);
    double nearest = infinity;
    const auto is_met = [&](const Box& box) { return box.is_met(from, direction, {0, ray.length}); };
    site.for_each_plate(is_met, [&](Index index) {
        const Plate& plate = site.plates[index];
        const Vec3 way = plate.centre - from;
        const Vec3 miss = cross(way, direction);
        if (4 * dot(miss, miss) > 1.01 * dot(plate.size, plate.size)) return;
        const double distance = dot(way, plate.frame.z) / dot(direction, plate.frame.z);
        if (!(distance > 0 && distance < ray.length) || !plate.covers(plate.to_local(from + distance * direction)))
            return;
        const Index wall = facet_at(site, plate.wall);
        if (wall == no_index || (wall != ray.leaves[0] && wall != facet_at(site, ray.pane)))
            nearest = std::min(nearest, distance);
    });
    return nearest;
}

bool lands_on_a_tile(const Site& site, const Ray& ray, bool passes) {
    const Vec3 point = in_double_precision(ray.at(ray.length));
    bool lands = false;
    site.for_each_plate([&](const Box& box) { return box.overlaps({point, point}); },
                        [&](Index index) {
                            const Plate& plate = site.plates[index];
                            lands |= facet_at(site, plate.wall) == facet_at(site, ray.pane) &&
                                     (passes || plate.faces(in_double_precision(ray.direction))) &&
                                     plate.covers(plate.to_local(point));
                        });
    return lands;
}

std::vector<float> hidden_from(const Site& site, const RayTree& tree) {
    std::vector<float> distances(site.plates.empty() ? 0 : tree.rays.size());
    for (std::size_t i = 0; i < distances.size(); ++i) {
        const Ray& ray = tree.rays[i];
        const bool leaves_a_wall = ray.origin != Ray::Origin::launched && ray.origin != Ray::Origin::diffracted;
        const bool is_hidden =
            (ray.parent != no_index && distances[ray.parent] < infinity) ||
            (leaves_a_wall && lands_on_a_tile(site, tree.rays[ray.parent], ray.origin == Ray::Origin::passed));
        if (!is_hidden) distances[i] = static_cast<float>(distance_to_a_tile(site, ray));
    }
    return distances;
}

}  // namespace risray
