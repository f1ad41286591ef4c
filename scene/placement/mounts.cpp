#include "scene/placement/mounts.hpp"

#include <fmt/core.h>

#include "scene/checks/indoors.hpp"
#include "scene/checks/inspection.hpp"
#include "scene/geometry/ground.hpp"

namespace risray {
namespace {

constexpr std::size_t max_positions = 200'000;
constexpr double access_point_side = 0.2;  // m

class MountFinder {
public:
    MountFinder(const Scene& scene, const Site& site, const PowerMap& map)
        : scene_(scene),
          placement_(*scene.placement),
          site_(site),
          map_(map),
          counted_(map.counting.map),
          roofs_(scene, site) {
        const auto is_inside = [&](const Device& device) { return roofs_.over(device.position) != nullptr; };
        all_is_outdoors_ = map.counting.in(placement_.region) == CellClass::outdoors &&
                           std::ranges::none_of(scene.transmitters, is_inside);
        if (map.grid.ground) ground_.emplace(scene.objects);
    }

    Mounts find() {
        if (placement_.access_point && !placement_.names_walls()) {
            add_free_positions();
            return std::move(mounts_);
        }
        for (Index facet = 0; facet < site_.world.facets().size(); ++facet) {
            const Plane& plane = site_.world.facets()[facet].plane;
            if (std::abs(plane.normal.z) > 0.2) continue;
            add_side(facet, plane);
            add_side(facet, plane.flipped());
        }
        return std::move(mounts_);
    }

private:
    void add(const Plate& mount, const char* fault) {
        if (fault == nullptr) mounts_.usable.push_back(mount);
        if (fault != nullptr) mounts_.dropped.push_back({mount.centre + site_.world.origin(), fault});
        if (mounts_.usable.size() + mounts_.dropped.size() > max_positions)
            throw InputError(placement_.where, "there are too many positions to try; name some walls, or raise 'step'");
    }

    // What the placement's heights count from, in the World. NaN beyond the ground's edge.
    double datum_at(const Vec3& point) const {
        const Vec3& origin = site_.world.origin();
        return (ground_ ? ground_->height_at((point + origin).xy()).value_or(NAN) : 0) - origin.z;
    }

    // With a `margin`, any point so near to the map counts.
    bool is_on_the_map(const Vec3& point, double margin = 0) const {
        const MapGrid& grid = map_.grid;
        const Vec2 place = ((point + site_.world.origin()).xy() - grid.corner) / grid.cell;
        if (std::min({place.x, place.y, grid.columns - place.x, grid.rows - place.y}) <= -margin / grid.cell)
            return false;
        return margin > 0 ||
               map_.classes[static_cast<std::size_t>(place.y) * grid.columns + static_cast<std::size_t>(place.x)] ==
                   counted_;
    }

    bool is_allowed(Index facet, const Vec3& point) const {
        constexpr double near_the_line = 0.05;  // m
        const Index pane = site_.world.pane_at(facet, point);
        if (pane == no_index) return false;
        const auto lies_along = [&](const std::vector<Vec2>& line) {
            return distance_to_line(line, (point + site_.world.origin()).xy()) < near_the_line;
        };
        return !placement_.names_walls() ||
               std::ranges::count(placement_.wall_names, scene_.objects[site_.world.panes()[pane].object].name) > 0 ||
               std::ranges::any_of(placement_.wall_lines, lies_along);
    }

    // Every point of a grid over the device must be on an allowed part of the facet.
    bool fits(Index facet, const Plate& mount) const {
        for (int i = -3; i <= 3; ++i) {
            for (int j = -3; j <= 3; ++j) {
                if (!is_allowed(facet, mount.at({mount.size.x * i / 6.0001, mount.size.y * j / 6.0001}))) return false;
            }
        }
        return true;
    }

    // Nobody would miss the back of an outer wall, or the inside of a rack.
    bool is_worth_a_look(const Plate& mount) const {
        if (all_is_outdoors_ && roofs_.over(mount.at({}, 0.01) + site_.world.origin()) != nullptr) return false;
        const auto faces = [&](std::size_t transmitter) {
            return mount.plane().height(scene_.transmitters[transmitter].position - site_.world.origin()) > 0;
        };
        return is_on_the_map(mount.at({}, map_.grid.cell)) ||
               (std::ranges::any_of(placement_.transmitters, faces) &&
                (placement_.names_walls() || is_on_the_map(mount.centre, map_.grid.cell)));
    }

    void add_side(Index index, const Plane& plane) {
        const Facet& facet = site_.world.facets()[index];
        const Vec3 up = unit(across(Vec3{0, 0, 1}, plane.normal));
        const Frame frame{up, cross(plane.normal, up), plane.normal};
        double first = infinity;
        double last = -infinity;
        for (const Pane& pane : std::span(site_.world.panes()).subspan(facet.first_pane, facet.pane_count)) {
            for (const Vec3& corner : pane.corners) {
                first = std::min(first, dot(corner, frame.y));
                last = std::max(last, dot(corner, frame.y));
            }
        }
        const Vec2 size = placement_.tile ? placement_.tile->size() : Vec2{access_point_side, access_point_side};
        const double room = std::max(0.0, last - first - size.y - 4 * Plate::mounting_gap);
        const int steps = static_cast<int>(std::min(std::ceil(room / placement_.step), 1e5));
        for (int step = 0; step <= steps; ++step) {
            for (const double height : placement_.heights) {
                const double along = (first + last) / 2 + (steps > 0 ? room * (1.0 * step / steps - 0.5) : 0);
                const double rise =
                    (height + datum_at(frame.to_world(Vec3{0, along, plane.offset})) - plane.offset * plane.normal.z) /
                    up.z;
                if (std::isnan(rise)) continue;
                const Plate mount{frame.to_world(Vec3{rise, along, plane.offset}), frame, size};
                if (is_allowed(index, mount.centre) && is_worth_a_look(mount))
                    add(mount, fits(index, mount) ? nullptr : "it would reach past the wall's edge or over an opening");
            }
        }
    }

    const char* fault_of_a_free_position(const Vec3& point) const {
        for (const Vec3& axis : {Vec3{1, 0, 0}, Vec3{0, 1, 0}, Vec3{0, 0, 1}}) {
            if (site_.rays.first_hit(nudged(point) - access_point_side / 4 * axis, axis).distance <
                access_point_side / 2)
                return "it would touch a wall";
        }
        const bool is_inside = all_is_outdoors_ && roofs_.over(point + site_.world.origin()) != nullptr;
        return is_inside ? "it would be inside a building" : nullptr;
    }

    void add_free_positions() {
        const Vec2 extent = map_.grid.far_corner() - map_.grid.corner;
        const auto count = [&](double side) {
            return static_cast<int>(std::clamp(std::round(side / placement_.step), 1.0, 1e4));
        };
        const int columns = count(extent.x);
        const int rows = count(extent.y);
        for (int i = 0; i < rows * columns; ++i) {
            const int row = i / columns;
            const Vec2 place =
                map_.grid.corner + Vec2{extent.x * (i % columns + 0.5) / columns, extent.y * (row + 0.5) / rows};
            for (const double height : placement_.heights) {
                Vec3 point = Vec3{place.x, place.y, 0} - site_.world.origin();
                point.z = height + datum_at(point);
                if (!std::isnan(point.z) && is_on_the_map(point)) add({point}, fault_of_a_free_position(point));
            }
        }
    }

    const Scene& scene_;
    const Placement& placement_;
    const Site& site_;
    const PowerMap& map_;
    CellClass counted_;
    Roofs roofs_;
    std::optional<Ground> ground_;
    bool all_is_outdoors_;  // the region, and every transmitter
    Mounts mounts_;
};

}  // namespace

Mounts find_mounts(const Scene& scene, const Site& site, const PowerMap& map) {
    return MountFinder(scene, site, map).find();
}

}  // namespace risray
