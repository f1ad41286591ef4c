#include "scene/geometry/world.hpp"

#include <numeric>
#include <set>

#include "scene/geometry/healing.hpp"
#include "scene/geometry/panes.hpp"
#include "scene/parallel.hpp"

namespace risray {
namespace {

bool lies_in(const Pane& pane, const Plane& plane) {
    return std::abs(dot(pane.plane.normal, plane.normal)) > 0.99 &&
           std::ranges::all_of(pane.corners,
                               [&](const Vec3& p) { return std::abs(plane.height(p)) <= tolerance::coplanar; });
}

// Those of the object in the World's coordinates. Nothing if none of them moves.
std::vector<Triangle> healed(const Object& object, const Vec3& origin, const CornerMoves& moves) {
    if (object.kind == Object::Kind::terrain) return {};
    std::vector<Triangle> triangles = object.triangles;
    bool has_moved = false;
    for (Triangle& triangle : triangles) {
        for (Vec3& corner : triangle) {
            const auto move = moves.find(corner_key(corner - origin));
            corner = move != moves.end() ? move->second : corner - origin;
            has_moved |= move != moves.end();
        }
    }
    return has_moved ? triangles : std::vector<Triangle>();
}

}  // namespace

// A round number, so that moving there is exact, and a scene near zero stays where it is.
Vec3 World::origin_for(const Scene& scene) {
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

World::World(const Scene& scene) : origin_(origin_for(scene)) {
    Polygons polygons(scene.objects.size());
    parallel_for(polygons.size(),
                 [&](std::size_t i) { polygons[i] = merge_triangles(scene.objects[i].triangles, -origin_); });
    build(scene, polygons);

    const CornerMoves moves = healing_moves(*this, tolerance::finest_detail(scene.wavelength()));
    if (moves.empty()) return;
    parallel_for(polygons.size(), [&](std::size_t i) {
        const std::vector<Triangle> triangles = healed(scene.objects[i], origin_, moves);
        if (!triangles.empty()) polygons[i] = merge_triangles(triangles, {});
    });
    build(scene, polygons);
    std::set<std::array<double, 3>> new_corners;
    for (const auto& [old, corner] : moves) new_corners.insert(corner_key(corner));
    for (Pane& pane : panes_)
        pane.is_healed =
            std::ranges::any_of(pane.corners, [&](const Vec3& at) { return new_corners.contains(corner_key(at)); });
}

void World::build(const Scene& scene, const Polygons& polygons) {
    corners_.clear();
    sides_.clear();
    panes_.clear();
    facets_.clear();
    add_panes(scene, polygons);
    tree_ = tree_over_panes();
    group_into_facets();
    list_materials();
}

void World::add_panes(const Scene& scene, const Polygons& polygons) {
    std::vector<std::size_t> ends;
    for (Index object = 0; object < scene.objects.size(); ++object) {
        const Material& material = scene.objects[object].material;
        const Index number = std::ranges::find(materials_, material) - materials_.begin();
        if (number == materials_.size()) materials_.push_back(material);
        const bool transmits = material.transmits(scene.frequency);
        transmits_ |= transmits;
        for (const Convex<Vec3>& polygon : polygons[object]) {
            const Vec3 normal = unit(area_vector(view(polygon)));
            for (std::size_t i = 0; i < polygon.size(); ++i) {
                corners_.push_back(polygon[i]);
                sides_.push_back(
                    Plane::through(polygon[i], unit(cross(normal, polygon[(i + 1) % polygon.size()] - polygon[i]))));
            }
            panes_.push_back({{},
                              {},
                              Plane::through(polygon[0], normal),
                              object,
                              number,
                              no_index,
                              transmits,
                              scene.objects[object].kind == Object::Kind::terrain});
            ends.push_back(corners_.size());
        }
    }
    for (std::size_t i = 0, start = 0; i < panes_.size(); start = ends[i++]) {
        panes_[i].corners = {&corners_[start], ends[i] - start};
        panes_[i].sides = {&sides_[start], ends[i] - start};
    }
}

BoxTree World::tree_over_panes() const {
    std::vector<Box> boxes;
    boxes.reserve(panes_.size());
    for (const Pane& pane : panes_) boxes.push_back(Box::around(pane.corners).padded(tolerance::coplanar));
    return BoxTree::of_boxes(boxes);
}

// Each facet floods outwards from the largest pane that has none yet, whose plane is the best known.
void World::group_into_facets() {
    std::vector<double> areas;
    areas.reserve(panes_.size());
    for (const Pane& pane : panes_) areas.push_back(length(area_vector(pane.corners)));
    std::vector<Index> seeds(panes_.size());
    std::iota(seeds.begin(), seeds.end(), 0);
    std::ranges::stable_sort(seeds, std::greater(), [&](Index i) { return areas[i]; });

    std::vector<Index> order;
    for (const Index seed : seeds) {
        if (panes_[seed].facet != no_index) continue;
        Facet facet{panes_[seed].plane, static_cast<Index>(order.size())};
        const auto join = [&](Index i) {
            panes_[i].facet = facets_.size();
            facet.transmits |= panes_[i].transmits;
            facet.area += areas[i];
            order.push_back(i);
        };
        join(seed);
        for (std::size_t next = facet.first_pane; next < order.size(); ++next) {
            const Box near = Box::around(panes_[order[next]].corners).padded(tolerance::coplanar);
            tree_.for_each_near(near, [&](Index i) {
                const Pane& other = panes_[i];
                if (other.facet == no_index && lies_in(other, facet.plane) && Box::around(other.corners).overlaps(near))
                    join(i);
            });
        }
        facet.pane_count = order.size() - facet.first_pane;
        std::stable_sort(order.begin() + facet.first_pane, order.end(),
                         [&](Index a, Index b) { return panes_[a].object > panes_[b].object; });
        facets_.push_back(facet);
    }

    std::vector<Pane> sorted;
    std::vector<Index> moved_to(order.size());
    for (const Index i : order) {
        moved_to[i] = sorted.size();
        sorted.push_back(panes_[i]);
    }
    panes_ = std::move(sorted);
    tree_.renumber(moved_to);
}

void World::list_materials() {
    for (Index pane = 0; pane < panes_.size(); ++pane) {
        auto& known = facets_[panes_[pane].facet].materials;
        if (std::ranges::none_of(known, [&](Index other) { return panes_[other].material == panes_[pane].material; }))
            known.push_back(pane);
    }
}

Index World::pane_at(Index facet, const Vec3& point) const {
    constexpr Index few = 24;
    const Facet& group = facets_[facet];
    if (group.pane_count <= few) {
        for (Index i = group.first_pane; i < group.first_pane + group.pane_count; ++i) {
            if (panes_[i].covers(point)) return i;
        }
        return no_index;
    }
    Index found = no_index;
    tree_.for_each_near({point, point}, [&](Index i) {
        if (i < found && panes_[i].facet == facet && panes_[i].covers(point)) found = i;
    });
    return found;
}

}  // namespace risray
