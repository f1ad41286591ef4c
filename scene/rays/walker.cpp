#include "scene/rays/walker.hpp"

#include "scene/rays/tile_hits.hpp"

namespace risray {

void RandomWalk::Walker::grow() {
    for (std::size_t first = 0, end = 0; (end = tree_.rays.size()) > first; first = end) {
        for (std::size_t i = first; i < end; ++i) cast(tree_.rays[i]);
        for (std::size_t some = first; some < end; some += landings_.size())
            go_on_from(some, std::min(end, some + landings_.size()));
    }
}

void RandomWalk::Walker::cast(Ray& ray) const {
    constexpr float far_beyond = 1e7F;  // m
    const Launch& launch = tree_.launches[ray.launch];
    // An antenna may be nearer to a wall than single precision can tell.
    const RayHit hit = ray.parent == no_index ? site_.rays.first_hit(launch.from, launch.direction)
                                              : site_.rays.rough_hit(ray.from, ray.direction, ray.leaves);
    ray.pane = hit.pane;
    if (hit.pane != no_index) __builtin_prefetch(&walls_[hit.pane]);
    ray.length = std::min(static_cast<float>(hit.distance), far_beyond);
    if (!rules_.tiles_absorb) return;
    if (const auto to_a_tile = static_cast<float>(distance_to_a_tile(site_, ray)); to_a_tile < ray.length) {
        ray.length = to_a_tile;
        ray.pane = no_index;
    }
}

// The arithmetic of several landings comes first, since it has no branches that chance decides, and so overlaps.
void RandomWalk::Walker::go_on_from(std::size_t first, std::size_t end) {
    std::size_t most_children = 0;
    for (const Ray& ray : std::span(tree_.rays).subspan(first, end - first)) {
        const std::size_t edges = ray.pane != no_index ? site_.edge_strips.on(ray.pane).size() : 0;
        most_children += (edges + 1) * (static_cast<std::size_t>(max_split) + 4);
    }
    // So that children leave their parents where they are.
    if (tree_.rays.size() + most_children > tree_.rays.capacity())
        tree_.rays.reserve(2 * tree_.rays.size() + most_children);
    std::size_t count = 0;
    for (std::size_t i = first; i < end; ++i) {
        if (tree_.is_bound_for_an_edge(tree_.rays[i]))
            follow_the_leg(i);
        else if (tree_.rays[i].pane != no_index)
            land(i, landings_[count++]);
    }
    for (Landing& at : std::span(landings_).first(count)) {
        if (!survives(at)) continue;
        if (at.ray->trail.counts.diffractions == 0 && allows(*at.ray, {.diffractions = 1})) {
            for (const EdgeStrips::Strip& strip : site_.edge_strips.on(at.ray->pane)) {
                if (strip.holds(at.point)) meet_edge(at, strip);
            }
        }
        meet_wall(at);
    }
}

void RandomWalk::Walker::arrive(Index number, Landing& at) const {
    const Ray& ray = tree_.rays[number];
    at.ray = &ray;
    at.number = number;
    at.launch = &tree_.launches[ray.launch];
    at.point = ray.at(ray.length);
    at.weight = ray.weight;
    at.foliage =
        site_.foliage.empty() ? 0 : static_cast<float>(exposure_at(ray, foliage_along(site_, ray), ray.length).foliage);
    if (rules_.importances != nullptr) at.cube = rules_.importances->cubes().around(at.point);
}

void RandomWalk::Walker::land(Index number, Landing& at) const {
    arrive(number, at);
    const Ray& ray = *at.ray;
    const Wall& wall = walls_[ray.pane];
    at.wall = &wall;
    at.cosine = dot(ray.direction, wall.normal);
    at.bins = {};
    if (const ImportanceMap* map = rules_.importances) {
        const Index bin = ImportanceMap::bin_of(dot(ray.direction, wall.sideways), dot(ray.direction, wall.upwards));
        const unsigned front = wall.facing ^ (at.cosine < 0 ? 0U : 1U);
        at.bins = {map->on_a_wall(at.cube, front) + bin, map->on_a_wall(at.cube, front ^ 1U) + bin};
        for (const Index each : at.bins) __builtin_prefetch(&map->place(each)[0]);
    }
    const Index pane =
        wall.is_layered ? std::min(ray.pane, site_.world.pane_at(wall.facet, in_double_precision(at.point))) : ray.pane;
    const Slab& slab = medium_.slabs()[walls_[pane].material];
    const Float3 sideways = cross(ray.direction, wall.normal);
    at.te = dot(sideways, sideways) > 1e-7F ? normalized(sideways) : ray.axis;
    const RayField field = ray.field.rotated(dot(at.te, ray.axis), dot(at.te, cross(ray.axis, ray.direction)));
    const Slab::Entry scales = slab.look_up(std::abs(at.cosine));
    at.back.set(field, scales.smooth_reflection);
    at.through.set(field, scales.transmission);
    at.scattered_share = static_cast<float>(slab.scattered_share());
}

// Between walls that hardly absorb, half of the rays leave each time that the count of walls doubles.
bool RandomWalk::Walker::survives(Landing& at) {
    constexpr int long_flight = 128;
    constexpr int longest_flight = 1 << 16;
    const int walls = at.ray->trail.counts.reflections + at.ray->trail.counts.transmissions;
    if (walls < long_flight || !std::has_single_bit(static_cast<unsigned>(walls))) return true;
    at.weight *= 2;
    return walls < longest_flight && at.launch->random.uniform_float() < 0.5F;
}

Ray& RandomWalk::Walker::add_child(const Landing& at, Ray::Origin origin, const Birth& birth) {
    ++at.launch->rays;
    Ray& child = tree_.rays.emplace_back();
    child.weight = birth.weight;
    child.travelled = at.ray->travelled + at.ray->length;
    child.foliage = at.foliage;
    child.trail = birth.trail;
    child.launch = at.ray->launch;
    child.parent = at.number;
    child.bin = birth.bin;
    child.origin = origin;
    return child;
}

}  // namespace risray
