#include "scene/geometry/world.hpp"

#include <numeric>

#include "scene/geometry/panels.hpp"
#include "scene/parallel.hpp"

namespace risray {
namespace {

// A round number, so that moving there is exact, and a scene near zero stays where it is.
Vec3 round_centre(const Scene& scene) {
    constexpr double step = 1024;
    Box bounds;
    for (const Device& device : scene.transmitters) bounds.add({device.position, device.position});
    if (bounds.empty()) {
        for (const Object& object : scene.objects) {
            for (const Triangle& triangle : object.triangles) bounds.add(Box::around(triangle));
        }
    }
    if (bounds.empty()) return {};
    const Vec3 steps = bounds.centre() / step;
    return step * Vec3{std::round(steps.x), std::round(steps.y), std::round(steps.z)};
}

bool lies_in(const Panel& panel, const Plane& plane) {
    return std::abs(dot(panel.plane.normal, plane.normal)) > 0.99 &&
           std::ranges::all_of(panel.corners,
                               [&](const Vec3& p) { return std::abs(plane.height(p)) <= World::coplanar; });
}

}  // namespace

World::World(const Scene& scene) : origin_(round_centre(scene)) {
    add_panels(scene);
    tree_ = tree_over_panels();
    group_into_facets();
}

void World::add_panels(const Scene& scene) {
    std::vector<std::vector<Convex<Vec3>>> polygons(scene.objects.size());
    parallel_for(polygons.size(),
                 [&](std::size_t i) { polygons[i] = merge_triangles(scene.objects[i].triangles, -origin_); });
    std::vector<std::size_t> ends;
    for (Index object = 0; object < scene.objects.size(); ++object) {
        const bool transmits = scene.objects[object].material.transmits(scene.frequency);
        for (const Convex<Vec3>& polygon : polygons[object]) {
            const Vec3 normal = unit(area_vector(view(polygon)));
            for (std::size_t i = 0; i < polygon.size(); ++i) {
                corners_.push_back(polygon[i]);
                sides_.push_back(
                    Plane::through(polygon[i], unit(cross(normal, polygon[(i + 1) % polygon.size()] - polygon[i]))));
            }
            panels_.push_back({{}, {}, Plane::through(polygon[0], normal), object, no_index, transmits});
            ends.push_back(corners_.size());
        }
    }
    for (std::size_t i = 0, start = 0; i < panels_.size(); start = ends[i++]) {
        panels_[i].corners = {&corners_[start], ends[i] - start};
        panels_[i].sides = {&sides_[start], ends[i] - start};
    }
}

BoxTree World::tree_over_panels() const {
    std::vector<Box> boxes;
    boxes.reserve(panels_.size());
    for (const Panel& panel : panels_) boxes.push_back(Box::around(panel.corners).padded(coplanar));
    return BoxTree::of_boxes(boxes);
}

// Each facet floods outwards from the largest panel that has none yet, whose plane is the best known.
void World::group_into_facets() {
    std::vector<double> areas;
    areas.reserve(panels_.size());
    for (const Panel& panel : panels_) areas.push_back(length(area_vector(panel.corners)));
    std::vector<Index> seeds(panels_.size());
    std::iota(seeds.begin(), seeds.end(), 0);
    std::ranges::stable_sort(seeds, std::greater(), [&](Index i) { return areas[i]; });

    std::vector<Index> order;
    for (const Index seed : seeds) {
        if (panels_[seed].facet != no_index) continue;
        Facet facet{panels_[seed].plane, static_cast<Index>(order.size())};
        const auto join = [&](Index i) {
            panels_[i].facet = facets_.size();
            facet.transmits |= panels_[i].transmits;
            order.push_back(i);
        };
        join(seed);
        for (std::size_t next = facet.first_panel; next < order.size(); ++next) {
            const Box near = Box::around(panels_[order[next]].corners).padded(coplanar);
            tree_.for_each(
                {}, [&](const Box& box) { return box.overlaps(near); },
                [&](Index i) {
                    const Panel& other = panels_[i];
                    if (other.facet == no_index && lies_in(other, facet.plane) &&
                        Box::around(other.corners).overlaps(near))
                        join(i);
                });
        }
        facet.panel_count = order.size() - facet.first_panel;
        std::stable_sort(order.begin() + facet.first_panel, order.end(),
                         [&](Index a, Index b) { return panels_[a].object > panels_[b].object; });
        facets_.push_back(facet);
    }

    std::vector<Panel> sorted;
    std::vector<Index> moved_to(order.size());
    for (const Index i : order) {
        moved_to[i] = sorted.size();
        sorted.push_back(panels_[i]);
    }
    panels_ = std::move(sorted);
    tree_.renumber(moved_to);
}

Index World::panel_at(Index facet, const Vec3& point) const {
    constexpr Index few = 24;
    const Facet& group = facets_[facet];
    if (group.panel_count <= few) {
        for (Index i = group.first_panel; i < group.first_panel + group.panel_count; ++i) {
            if (panels_[i].covers(point)) return i;
        }
        return no_index;
    }
    Index found = no_index;
    tree_.for_each(
        point, [&](const Box& box) { return box.overlaps({point, point}); },
        [&](Index i) {
            if (i < found && panels_[i].facet == facet && panels_[i].covers(point)) found = i;
        });
    return found;
}

}  // namespace risray
