#include "scene/checks/indoors.hpp"

#include "scene/parallel.hpp"

namespace risray {
namespace {

bool has_buildings(const Scene& scene) {
    return std::ranges::any_of(scene.objects, [](const Object& object) { return object.indoors_above.has_value(); });
}

/// The classes of a fixed lattice of points over a part of the map.
class Census {
public:
    Census(const MapGrid& grid, const Ring& region, const Roofs& roofs)
        : classes_(side * side, CellClass::outside_polygon) {
        low_ = grid.corner;
        Vec2 high = grid.corner + grid.extent;
        for (const Ring* ring : {&grid.polygon, &region}) {
            if (ring->empty()) continue;
            const auto [from, to] = bounds_of(*ring);
            low_ = {std::max(low_.x, from.x), std::max(low_.y, from.y)};
            high = {std::min(high.x, to.x), std::min(high.y, to.y)};
        }
        step_ = (high - low_) / double{side};
        if (!(step_.x > 0 && step_.y > 0)) return;
        parallel_for(side, [&](std::size_t row) {
            for (int column = 0; column < side; ++column) {
                const Vec2 point = low_ + Vec2{(column + 0.5) * step_.x, (static_cast<double>(row) + 0.5) * step_.y};
                const auto is_within = [&](const Ring& ring) { return ring.empty() || encloses(ring, point); };
                if (!is_within(grid.polygon) || !is_within(region)) continue;
                const bool is_indoors = roofs.over(nudged(grid.over(point))) != nullptr;
                classes_[row * side + column] = is_indoors ? CellClass::indoors : CellClass::outdoors;
            }
        });
    }

    double share(CellClass kind) const { return share_of(std::ranges::count(classes_, kind)); }

    /// Of the points that can be reached from the devices without going outdoors.
    double share_around(const std::vector<Device>& devices) const {
        std::vector<Vector2<int>> pending;
        const auto nearest = [](double place) { return static_cast<int>(std::clamp(place, 0.0, side - 1.0)); };
        for (const Device& device : devices) {
            const Vec2 offset = device.position.xy() - low_;
            pending.push_back({nearest(offset.x / step_.x), nearest(offset.y / step_.y)});
        }
        std::vector<bool> reached(classes_.size());
        while (!pending.empty()) {
            const auto [x, y] = pending.back();
            pending.pop_back();
            const int at = y * side + x;
            if (std::min(x, y) < 0 || std::max(x, y) >= side || reached[at] || classes_[at] != CellClass::indoors)
                continue;
            reached[at] = true;
            pending.insert(pending.end(), {{x - 1, y}, {x + 1, y}, {x, y - 1}, {x, y + 1}});
        }
        return share_of(std::count(reached.begin(), reached.end(), true));
    }

private:
    static constexpr int side = 96;

    double share_of(std::ptrdiff_t points) const {
        const auto all = std::ssize(classes_) - std::ranges::count(classes_, CellClass::outside_polygon);
        return static_cast<double>(points) / static_cast<double>(std::max<std::ptrdiff_t>(all, 1));
    }

    Vec2 low_, step_;
    std::vector<CellClass> classes_;
};

constexpr double a_margin = 0.1;  // of an area: so little of one class is not what the area is about

CellClass class_of_the_map(const Scene& scene, const Roofs& roofs) {
    constexpr double a_building_and_its_grounds = 0.2;
    const MapGrid& grid = *scene.map;
    if (grid.counts_indoors) return *grid.counts_indoors ? CellClass::indoors : CellClass::outdoors;
    const Census census(grid, {}, roofs);
    const double indoors = census.share(CellClass::indoors);
    const auto is_indoors = [&](const Device& device) { return roofs.over(device.position) != nullptr; };
    const bool is_a_building = indoors > 0 && std::ranges::all_of(scene.transmitters, is_indoors) &&
                               census.share_around(scene.transmitters) >= a_building_and_its_grounds;
    return is_a_building || indoors > 1 - a_margin ? CellClass::indoors : CellClass::outdoors;
}

}  // namespace

Roofs::Roofs(const Scene& scene, const Site& site)
    : scene_(scene), site_(site), walls_under_(has_buildings(scene) ? site.world.panes().size() : 0) {}

const Object* Roofs::over(const Vec3& point) const {
    if (walls_under_.empty()) return nullptr;
    const World& world = site_.world;
    Index roof = no_index;
    site_.rays.for_each_layer(point - world.origin() + Vec3{0, 0, 1e-6}, 1, [&](Index met, const Vec3& there) {
        if (shelters(met, point)) roof = met;
        // A roof may share its plane with a ceiling.
        const Facet& facet = world.facets()[world.panes()[met].facet];
        for (Index pane = facet.first_pane; roof == no_index && pane < facet.first_pane + facet.pane_count; ++pane) {
            if (pane != met && world.panes()[pane].covers(there) && shelters(pane, point)) roof = pane;
        }
        return roof != no_index;
    });
    return roof != no_index ? &scene_.objects[world.panes()[roof].object] : nullptr;
}

// Most roofs are settled once, from just under their middle. Under the others, each point is tried.
bool Roofs::shelters(Index pane, const Vec3& point) const {
    const Object& object = scene_.objects[site_.world.panes()[pane].object];
    if (!object.indoors_above || point.z < *object.indoors_above) return false;
    if (!object.indoors_needs_walls) return true;
    if (walls_under_[pane] == Walls::unknown) {
        const Vec3 under = mean_corner(site_.world.panes()[pane].corners) - Vec3{0, 0, 0.05};
        walls_under_[pane] = is_walled_in(nudged(under)) ? Walls::all_round : Walls::missing;
    }
    return walls_under_[pane] == Walls::all_round || is_walled_in(point - site_.world.origin());
}

// In most directions, there is a wall that is itself under a roof.
bool Roofs::is_walled_in(const Vec3& point) const {
    constexpr int directions = 8;
    constexpr int openings = 2;
    constexpr double before_the_wall = 0.02;  // m
    int open = 0;
    for (int i = 0; i < directions && open <= openings; ++i) {
        const double azimuth = 2 * pi * (i + 0.4) / directions;
        const Vec3 direction{std::cos(azimuth), std::sin(azimuth), 0};
        const RayHit wall = site_.rays.first_hit(point, direction);
        if (wall.pane == no_index ||
            site_.rays.first_hit(point + std::max(0.0, wall.distance - before_the_wall) * direction, {0, 0, 1}).pane ==
                no_index)
            ++open;
    }
    return open <= openings;
}

Counting counting_of(const Scene& scene, const Roofs& roofs) {
    Counting counting;
    if (!has_buildings(scene)) return counting;
    counting.map = class_of_the_map(scene, roofs);
    const auto add = [&](const Ring& region) {
        const CellClass other = counting.map == CellClass::indoors ? CellClass::outdoors : CellClass::indoors;
        if (!region.empty() && Census(*scene.map, region, roofs).share(other) > 1 - a_margin)
            counting.regions_of_the_other_class.push_back(region);
    };
    for (const Region& region : scene.regions) add(region.outline);
    if (scene.placement) add(scene.placement->region);
    return counting;
}

Counting counting_of(const Scene& scene) {
    if (!has_buildings(scene)) return {};
    const Site site(scene);
    return counting_of(scene, Roofs(scene, site));
}

}  // namespace risray
