#include "scene/paths/site.hpp"

namespace risray {

Site::Site(const Scene& scene) : world(scene), rays(world), limits(scene.propagation) {
    for (const Tile& tile : scene.tiles) plates.push_back({tile.position - world.origin(), tile.frame, tile.size()});
    if (!limits.diffraction) return;
    wedges = find_wedges(world);
    std::vector<Box> boxes;
    for (const Wedge& wedge : wedges) {
        boxes.push_back(Box::around(std::array{wedge.start, wedge.at(wedge.length)}).padded(length(wedge.clearance())));
    }
    wedge_tree = BoxTree::of_boxes(boxes);
}

}  // namespace risray
