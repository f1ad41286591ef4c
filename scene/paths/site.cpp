#include "scene/paths/site.hpp"

namespace risray {

struct Site::Walls {
    World world;
    RayCaster rays{world};
    std::vector<Wedge> wedges;
    BoxTree wedge_tree;

    explicit Walls(const Scene& scene) : world(scene) {
        if (scene.propagation.diffraction) wedges = find_wedges(world);
        std::vector<Box> boxes;
        for (const Wedge& wedge : wedges) {
            boxes.push_back(
                Box::around(std::array{wedge.start, wedge.at(wedge.length)}).padded(length(wedge.clearance())));
        }
        wedge_tree = BoxTree::of_boxes(boxes);
    }
};

Site::Site(const Scene& scene)
    : walls_(std::make_shared<const Walls>(scene)),
      world(walls_->world),
      rays(walls_->rays),
      wedges(walls_->wedges),
      wedge_tree(walls_->wedge_tree),
      limits(scene.propagation) {
    for (const Tile& tile : scene.tiles) plates.push_back({tile.position - world.origin(), tile.frame, tile.size()});
}

Site::Site(const Site& site, std::vector<Plate> other_plates, const Propagation& other_limits) : Site(site) {
    plates = std::move(other_plates);
    limits = other_limits;
}

}  // namespace risray
