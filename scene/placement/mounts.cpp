#include "scene/placement/mounts.hpp"

#include "scene/paths/tile_leg.hpp"

namespace risray {
namespace {

constexpr double min_cosine = 0.05;  // beams that graze the wall more than this are not tried

// A tile needs a straight way in and out, through no more walls than this.
int walls_passed(const Site& site) { return site.propagation.limits.transmissions.value_or(2); }

bool lies_along(const std::vector<Vec2>& line, Vec2 point) {
    for (std::size_t i = 1; i < line.size(); ++i) {
        const Vec2 side = line[i] - line[i - 1];
        const double share = std::clamp(dot(point - line[i - 1], side) / (dot(side, side) + 1e-300), 0.0, 1.0);
        if (length(line[i - 1] + share * side - point) < 0.05) return true;
    }
    return false;
}

// Every point of a grid over the tile must be on the facet, and on an allowed part of it.
bool fits(const Scene& scene, const World& world, Index facet, const Plate& plate) {
    const Placement& placement = *scene.placement;
    const bool any_wall = placement.wall_names.empty() && placement.wall_lines.empty();
    for (int i = -3; i <= 3; ++i) {
        for (int j = -3; j <= 3; ++j) {
            const Vec3 point = plate.at({plate.size.x * i / 6.0001, plate.size.y * j / 6.0001});
            const Index pane = world.pane_at(facet, point);
            if (pane == no_index) return false;
            const bool named =
                std::ranges::count(placement.wall_names, scene.objects[world.panes()[pane].object].name) > 0;
            const auto along = [&](const std::vector<Vec2>& line) {
                return lies_along(line, (point + world.origin()).xy());
            };
            if (!any_wall && !named && std::ranges::none_of(placement.wall_lines, along)) return false;
        }
    }
    return true;
}

bool is_lit_whole(const Site& site, const Plate& plate, const Vec3& source) {
    const TileLeg leg = solve_tile_leg(site, plate, {}, walls_passed(site), source);
    return leg.parts.size() == 1 && leg.parts[0].visible.empty() && unit(leg.image).z > min_cosine;
}

void add_mounts(const Scene& scene, const Site& site, Index index, std::vector<Plate>& mounts) {
    const Placement& placement = *scene.placement;
    const Vec3 source = scene.transmitters[placement.transmitter].position - site.world.origin();
    const Facet& facet = site.world.facets()[index];
    const Plane plane = facet.plane.facing(source);
    if (std::abs(plane.normal.z) > 0.2) return;
    const Vec3 up = unit(across(Vec3{0, 0, 1}, plane.normal));
    const Frame frame{up, cross(plane.normal, up), plane.normal};
    double first = infinity;
    double last = -infinity;
    for (const Pane& pane : std::span(site.world.panes()).subspan(facet.first_pane, facet.pane_count)) {
        for (const Vec3& corner : pane.corners) {
            first = std::min(first, dot(corner, frame.y));
            last = std::max(last, dot(corner, frame.y));
        }
    }
    const Vec2 size = placement.prototype.size();
    const double room = last - first - size.y - 4 * Plate::mounting_gap;
    const int steps = static_cast<int>(std::min(std::ceil(room / placement.step), 1e5));
    const MapGrid& grid = *scene.map;
    for (int step = 0; room >= 0 && step <= steps; ++step) {
        for (const double height : placement.heights) {
            const double along = (first + last) / 2 + (steps > 0 ? room * (1.0 * step / steps - 0.5) : 0);
            const double rise = (height - site.world.origin().z - plane.offset * plane.normal.z) / up.z;
            const Plate plate{frame.to_world(Vec3{rise, along, plane.offset}), frame, size};
            const Vec2 place = (plate.centre + site.world.origin()).xy();
            const bool on_the_map =
                std::min({place.x - grid.corner.x, place.y - grid.corner.y, grid.far_corner().x - place.x,
                          grid.far_corner().y - place.y}) > -grid.cell;
            const bool chosen = !placement.wall_names.empty() || !placement.wall_lines.empty();
            if ((chosen || on_the_map) && fits(scene, site.world, index, plate) && is_lit_whole(site, plate, source))
                mounts.push_back(plate);
        }
    }
}

}  // namespace

std::vector<Plate> find_mounts(const Scene& scene, const Site& site) {
    std::vector<Plate> mounts;
    for (Index facet = 0; facet < site.world.facets().size(); ++facet) add_mounts(scene, site, facet, mounts);
    return mounts;
}

std::vector<Vec3> spread_targets(const Site& site, const Plate& mount, std::span<const Vec3> cells, int count) {
    const Vec3 eye = mount.at({}, Plate::mounting_gap);
    std::vector<Vec3> seen;
    Crossings crossings;
    std::ranges::copy_if(cells, std::back_inserter(seen), [&](const Vec3& cell) {
        return dot(unit(cell - eye), mount.frame.z) > min_cosine &&
               site.rays.passes({eye, cell}, walls_passed(site), crossings);
    });
    // Evenly in bearing, since a beam serves whatever lies along it; of like bearings, the farthest cell.
    const auto bearing = [&](const Vec3& cell) { return dot(unit(cell - eye), mount.frame.y); };
    std::ranges::stable_sort(seen, {}, bearing);
    const std::size_t groups = std::min<std::size_t>(count, seen.size());
    std::vector<Vec3> targets;
    for (std::size_t i = 0; i < groups; ++i) {
        const auto group = std::span(seen).subspan(i * seen.size() / groups,
                                                   (i + 1) * seen.size() / groups - i * seen.size() / groups);
        targets.push_back(std::ranges::max(group, {}, [&](const Vec3& cell) { return length(cell - eye); }));
    }
    return targets;
}

}  // namespace risray
