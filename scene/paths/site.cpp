#include "scene/paths/site.hpp"

#include "scene/description/digests.hpp"
#include "scene/parallel.hpp"

namespace risray {
namespace {

BoxTree tree_over(const std::vector<Wedge>& wedges) {
    std::vector<Box> boxes;
    for (const Wedge& wedge : wedges)
        boxes.push_back(Box::around(std::array{wedge.start, wedge.at(wedge.length)}).padded(Wedge::clearance_length));
    return BoxTree::of_boxes(boxes);
}

void find_wall(const World& world, Plate& plate) {
    const Box near = Box{plate.centre, plate.centre}.padded(Plate::mounting_gap);
    plate.wall = no_index;
    world.tree().for_each_near(near, [&](Index index) {
        const Pane& pane = world.panes()[index];
        if (plate.lies_on(pane.plane) && pane.covers(plate.centre)) plate.wall = std::min(plate.wall, index);
    });
}

// A tile moves with a wall that healing has moved.
void follow_wall(const World& world, double detail, Plate& plate) {
    const Vec3 given = plate.centre;
    double nearest = Plate::mounting_gap + detail;
    world.tree().for_each_near(Box{given, given}.padded(nearest), [&](Index index) {
        const Pane& pane = world.panes()[index];
        const double height = pane.plane.height(given);
        Plate moved = plate;
        moved.centre = given - height * pane.plane.normal;
        if (!pane.is_healed || std::abs(height) >= nearest || !moved.lies_on(pane.plane) || !pane.covers(given)) return;
        nearest = std::abs(height);
        plate = moved;
        plate.wall = index;
    });
}

// With the wall that a plate lies on, which may be slightly askew.
BoxTree tree_over(const std::vector<Plate>& plates) {
    std::vector<Box> boxes;
    for (const Plate& plate : plates) {
        Box box;
        for (const Vec2 corner : plate.outline()) box.add({plate.at(corner), plate.at(corner)});
        boxes.push_back(box.padded(2 * Plate::mounting_gap + 0.03 * length(plate.size)));
    }
    return BoxTree::of_boxes(boxes);
}

}  // namespace

struct Site::Walls {
    World world;
    std::optional<RayCaster> rays;
    Edges edges;
    BoxTree wedge_tree;
    EdgeStrips edge_strips;
    Foliage foliage;

    explicit Walls(const Scene& scene) : world(scene), foliage(scene.vegetation, world.origin()) {
        side_by_side([&] { rays.emplace(world); }, [&] { edges = find_edges(world, scene.wavelength()); });
        side_by_side([&] { wedge_tree = tree_over(edges.wedges); },
                     [&] { edge_strips = EdgeStrips(world, edges.wedges, scene.wavelength()); });
    }
};

Site::Site(const Scene& scene, std::size_t kind)
    : lease_(std::make_shared<Lease>(scene.cache.get(), kind)),
      walls_digest_(digest_of_walls(scene).add_each(World::origin_for(scene))),
      walls_(lease_->find_or_make(walls_digest_, [&] { return Walls(scene); })),
      world(walls_->world),
      rays(*walls_->rays),
      wedges(walls_->edges.wedges),
      surfaces(walls_->edges.surfaces),
      wedge_tree(walls_->wedge_tree),
      edge_strips(walls_->edge_strips),
      foliage(walls_->foliage),
      has_terrain(includes_terrain(scene.objects)),
      wavelength(scene.wavelength()),
      propagation(scene.propagation) {
    mount(scene.tiles);
}

Site::Site(const Site& site, const std::vector<Tile>& tiles, const Propagation& other_propagation) : Site(site) {
    lease_ = std::make_shared<Lease>();
    propagation = other_propagation;
    mount(tiles);
}

Fingerprint Site::key_for(std::string_view thing) const {
    return digest_of(propagation).add_each(walls_digest_).add(thing);
}

void Site::mount(const std::vector<Tile>& tiles) {
    plates.clear();
    faces.clear();
    for (Index tile = 0; tile < tiles.size(); ++tile)
        faces.push_back({tile, plates.emplace_back(plate_of(tiles[tile]))});
    for (Index tile = 0; tile < tiles.size(); ++tile) {
        if (!plates[tile].transmits) continue;
        Plate& back = faces.emplace_back(Face{tile, plates[tile], true}).plate;
        back.frame.z = -back.frame.z;
    }
    plate_tree_ = tree_over(plates);
}

RayHit Site::way_out_of_the_body(const Wedge& wedge, const Vec3& from, const Vec3& direction) const {
    const auto facet_of = [&](Index pane) { return world.panes()[pane].facet; };
    const RayHit hit = rays.first_hit(from, direction, {facet_of(wedge.panes[0]), facet_of(wedge.panes[1])});
    const bool is_round = hit.pane != no_index && surfaces[facet_of(hit.pane)] == wedge.surface &&
                          hit.distance < 3 * wedge.radius / length(across(direction, wedge.frame.z));
    return is_round ? hit : RayHit{};
}

SmallVector<Index, 2> Site::faces_of(Index tile) const {
    if (!plates[tile].transmits) return {tile};
    const auto back = std::ranges::lower_bound(faces.begin() + std::ssize(plates), faces.end(), tile, {}, &Face::tile);
    return {tile, static_cast<Index>(back - faces.begin())};
}

Plate Site::plate_of(const Tile& tile) const {
    Plate plate{tile.position - world.origin(), tile.frame, tile.size(), no_index, tile.transmits()};
    find_wall(world, plate);
    if (plate.wall == no_index) follow_wall(world, tolerance::finest_detail(wavelength), plate);
    return plate;
}

}  // namespace risray
