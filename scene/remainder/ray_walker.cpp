#include "scene/remainder/ray_walker.hpp"

#include <bit>

#include "scene/remainder/edge_scatter.hpp"

namespace risray {
namespace {

constexpr int table_steps = 1024;
constexpr int forking_tracks = 300;  // of one launched ray, after which it forks no more
constexpr double far_beyond = 1e9;   // m

/// A way on from a wall: the power that it leaves the ray, and the window that it leads into.
struct Way {
    double power = 0;
    double low = 1, high = infinity;
};

// Between two strong ways, odds in proportion to power would starve whatever lies behind a thick wall.
std::array<double, 2> chances_of(const std::array<Way, 2>& ways) {
    constexpr double least_chance = 0.15;
    const auto& [one, other] = ways;
    if (other.power == 0) return {one.power < one.low ? one.power / one.low : 1, 0};
    std::array chances{std::min(1.0, one.power / one.low), std::min(1.0, other.power / other.low)};
    if (chances[0] + chances[1] <= 1) return chances;
    const double fair = std::clamp(1 / (1 + std::sqrt(other.power / one.power)), least_chance, 1 - least_chance);
    const double first = std::clamp(fair, 1 - chances[1], chances[0]);
    return {std::clamp(one.power / one.high, first, 1.0), std::clamp(other.power / other.high, 1 - first, 1.0)};
}

// Between walls that hardly absorb, half of the rays leave each time that the count of walls doubles.
bool survives(Flight& ray, int max_walls, Dice& dice) {
    constexpr int long_flight = 64;
    const int walls = ray.trail.counts.reflections + ray.trail.counts.transmissions;
    if (walls >= max_walls) return false;
    if (walls < long_flight || !std::has_single_bit(static_cast<unsigned>(walls))) return true;
    ray.weight *= 2;
    return dice.roll() < 0.5;
}

// The last pending ray has just been mirrored. It scatters by Lambert's law, with its polarization turning with it:
// by chance, or if it is stronger than `high`, as further rays.
void roughen(const Vec3& normal, double scattered_share, double high, Dice& dice, Pending& pending) {
    constexpr double max_copies = 6;
    const Flight mirrored = pending.back();
    const double excess = mirrored.power() / high;
    const double scattered = std::clamp(scattered_share * excess, scattered_share, max_copies);  // rays, on average
    const double specular = std::clamp((1 - scattered_share) * excess, 1 - scattered_share, 1.0);
    const double roll = dice.roll();
    if (roll < specular) {
        pending.back().field = std::sqrt((1 - scattered_share) / specular) * mirrored.field;
    } else {
        pending.pop_back();
    }
    const Vec3 sideways = any_perpendicular(normal);
    const Frame frame{sideways, cross(normal, sideways), normal};
    for (int left = static_cast<int>(scattered + roll); left > 0; --left) {
        Flight& ray = pending.emplace_back(mirrored);
        ray.direction = frame.to_world(lambertian_direction({dice.roll(), dice.roll()}));
        ray.field = std::sqrt(scattered_share / scattered) * turned(mirrored.field, mirrored.direction, ray.direction);
        ray.trail.exact = false;
    }
}

void chronicle(const Chronicler* chronicler, Step step, Meeting meeting, const Vec3& mirrored,
               std::span<Flight> children) {
    using Kind = Meeting::Kind;
    if (chronicler == nullptr) return;
    for (Flight& child : children) {
        meeting.kind = step.transmits() ? Kind::passed : child.direction == mirrored ? Kind::mirrored : Kind::scattered;
        child.past = (*chronicler)(child.past, meeting);
    }
}

double distance_to_its_wall(const World& world, const Flight& ray) {
    if (ray.facet == no_index) return 0;
    const Plane& wall = world.facets()[ray.facet].plane;
    const double distance = -wall.height(ray.from) / dot(wall.normal, ray.direction);
    return distance > 0 ? distance + tolerance::coplanar : 0;
}

}  // namespace

RayWalker::RayWalker(const Medium& medium) : medium_(medium) {
    for (const Slab& slab : medium.slabs()) {
        std::vector<Response>& table = tables_.emplace_back();
        for (int step = 0; step <= table_steps; ++step) {
            const double cosine = std::max(1.0 * step, 0.01) / table_steps;
            table.push_back({slab.smooth_reflection(cosine), slab.transmission(cosine)});
        }
    }
}

RayWalker::Response RayWalker::response(Index pane, double cosine) const {
    const int step = std::min(static_cast<int>(cosine * table_steps), table_steps - 1);
    const double share = cosine * table_steps - step;
    const Response* below = &tables_[site().world.panes()[pane].material][step];
    const auto between = [&](int kind) {
        const Coefficients& a = below[0][kind];
        const Coefficients& b = below[1][kind];
        return Coefficients{a.te + share * (b.te - a.te), a.tm + share * (b.tm - a.tm)};
    };
    return {between(0), between(1)};
}

// A tile on the wall at either end is met there, and not on the way.
double RayWalker::distance_to_a_tile(const Flight& ray, const RayHit& hit) const {
    if (ray.hidden) return 0;
    const auto& panes = site().world.panes();
    double nearest = infinity;
    const auto is_met = [&](const Box& box) { return box.is_met(ray.from, ray.direction, {0, hit.distance}); };
    site().for_each_plate(is_met, [&](Index index) {
        const Plate& plate = site().plates[index];
        const Vec3 way = plate.centre - ray.from;
        if (4 * (dot(way, way) - square(dot(way, ray.direction))) > 1.01 * dot(plate.size, plate.size)) return;
        const double distance = dot(way, plate.frame.z) / dot(ray.direction, plate.frame.z);
        if (!(distance > 0 && distance < hit.distance) ||
            !plate.covers(plate.to_local(ray.from + distance * ray.direction)))
            return;
        const Index wall = plate.wall != no_index ? panes[plate.wall].facet : no_index;
        if (wall == no_index || (wall != ray.facet && (hit.pane == no_index || wall != panes[hit.pane].facet)))
            nearest = std::min(nearest, distance);
    });
    return nearest;
}

bool RayWalker::lands_on_a_tile(const Flight& ray, Index facet, const Vec3& point, bool passes) const {
    bool lands = false;
    site().for_each_plate([&](const Box& box) { return box.overlaps({point, point}); },
                          [&](Index index) {
                              const Plate& plate = site().plates[index];
                              lands |= plate.wall != no_index && site().world.panes()[plate.wall].facet == facet &&
                                       (passes || plate.faces(ray.direction)) && plate.covers(plate.to_local(point));
                          });
    return lands;
}

// Adds the rays that go on from a wall: none, one, or if `may_fork`, both.
void RayWalker::meet_wall(const Flight& ray, const RayHit& hit, const Rules& rules, bool may_fork, Dice& dice,
                          Pending& pending) const {
    const World& world = site().world;
    const Index facet = world.panes()[hit.pane].facet;
    const Vec3 point = ray.from + hit.distance * ray.direction;
    const bool layered = world.facets()[facet].materials.size() > 1;
    const Index pane = layered ? std::min(hit.pane, world.pane_at(facet, point)) : hit.pane;
    const Plane& wall = world.facets()[facet].plane;
    const double cosine = dot(ray.direction, wall.normal);
    const Vec3 mirrored = wall.mirror_direction(ray.direction);
    const Incidence incidence(ray.direction, wall.normal, mirrored);
    const CVec2 parts{dot(ray.field, incidence.te), dot(ray.field, incidence.tm_before)};

    const Response scales = response(pane, std::abs(cosine));
    const std::array steps{Step::reflection(facet), Step::transmission(facet)};
    const Windows::Patch patch = rules.windows != nullptr ? rules.windows->patch_at(facet, point) : Windows::Patch{};
    std::array<Way, 2> ways;
    for (const int i : {0, 1}) {
        const double left = std::norm(scales[i].te * parts.x) + std::norm(scales[i].tm * parts.y);
        if (!(left > 0) || !rules.limits.allow(ray.counts() + steps[i].counts())) continue;
        const Window window =
            rules.windows != nullptr ? rules.windows->at(Windows::side_of(patch, (cosine < 0) == (i == 0))) : Window{};
        const double low = std::max<double>(rules.cutoff * ray.weight, window.low);
        ways[i] = {left * ray.weight, low, may_fork ? std::max<double>(low, window.high) : infinity};
    }
    const std::array<double, 2> chances = chances_of(ways);
    const double roll = dice.roll();
    for (const int i : {0, 1}) {
        if ((i == 0 ? roll : 1 - roll) >= chances[i]) continue;
        const bool hidden = ray.hidden || lands_on_a_tile(ray, facet, point, steps[i].transmits());
        if (hidden && rules.tiles_absorb) continue;
        Flight& next = pending.emplace_back(ray);
        // It goes on from just short of the wall, and so on the right side of any other wall that meets this one there.
        next.from +=
            std::max(0.0, hit.distance - tolerance::single_precision(length(point) + hit.distance)) * ray.direction;
        next.travelled += hit.distance;
        next.facet = facet;
        next.hidden = hidden;
        const double gain = 1 / std::sqrt(std::min(chances[i], 1.0));
        next.field = gain * scales[i].te * parts.x * incidence.te +
                     gain * scales[i].tm * parts.y * (steps[i].reflects() ? incidence.tm_after : incidence.tm_before);
        rules.exact.extend(next.trail, steps[i]);
        const std::size_t first_child = pending.size() - 1;
        if (steps[i].reflects()) next.direction = mirrored;
        if (const double share = medium_.slab(pane).scattered_share(); share > 0 && steps[i].reflects())
            roughen(cosine < 0 ? wall.normal : -wall.normal, share, ways[i].high, dice, pending);
        chronicle(rules.chronicler, steps[i], {{}, pane, std::abs(cosine)}, mirrored,
                  std::span(pending.data(), pending.size()).subspan(first_child));
    }
}

void RayWalker::walk(const Flight& first, const Rules& rules, Dice& dice, const TrackSink& visit) const {
    const Absorption* absorption = medium_.absorbs() ? &medium_.absorption() : nullptr;
    Stretches foliage;
    Pending pending{first};
    for (int tracks = 0; !pending.empty(); ++tracks) {
        Flight ray = pending.back();
        pending.pop_back();
        const RayHit hit = site().rays.first_hit(ray.from, ray.direction, {ray.facet, no_index});
        const double hidden_from = distance_to_a_tile(ray, hit);
        const double length = std::min({hit.distance, far_beyond, rules.tiles_absorb ? hidden_from : infinity});
        if (!site().foliage.empty()) foliage = site().foliage.along(ray.from, ray.direction, length);
        const Track track{
            ray,    distance_to_its_wall(site().world, ray), length, hidden_from, hit.pane, dice.roll(), absorption,
            foliage};
        visit(track);
        if (absorption != nullptr) ray.exposure = track.exposure_at(length);
        ray.hidden = hidden_from < infinity;
        if (hit.pane == no_index || (ray.hidden && rules.tiles_absorb) || !survives(ray, rules.max_walls, dice))
            continue;

        if (ray.trail.counts.diffractions == 0 && rules.limits.allow(ray.counts() + Counts{.diffractions = 1}))
            add_diffracted_rays(medium_, rules.exact, ray, hit, dice, pending);
        meet_wall(ray, hit, rules, tracks < forking_tracks, dice, pending);
    }
}

}  // namespace risray
