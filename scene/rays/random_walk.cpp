#include "scene/rays/random_walk.hpp"

#include "scene/rays/walker.hpp"

namespace risray {

RandomWalk::RandomWalk(const Medium& medium) : medium_(medium.tabulated()) {
    const World& world = site().world;
    for (const Pane& pane : world.panes()) {
        const Facet& facet = world.facets()[pane.facet];
        const Float3 normal = in_single_precision(facet.plane.normal);
        const Float3 sideways = in_single_precision(any_perpendicular(facet.plane.normal));
        walls_.push_back({normal, sideways, cross(sideways, normal), static_cast<std::uint8_t>(Cubes::facing(normal)),
                          facet.materials.size() > 1, pane.facet, pane.material});
    }
}

void RandomWalk::trace(const Batch& batch, const Emitter& emit, const Rules& rules,
                       const std::function<void(const RayTree&)>& visit) const {
    constexpr std::size_t launches_at_once = 32;
    RayTree tree;
    Walker walker(*this, rules, tree);
    for (std::size_t first = 0; first < batch.size(); first += launches_at_once) {
        tree.launches.clear();
        tree.rays.clear();
        tree.sent.clear();
        for (std::size_t i = first; i < std::min(batch.size(), first + launches_at_once); ++i)
            emit(batch.place(i), batch.random(i), tree);
        walker.grow();
        visit(tree);
    }
}

}  // namespace risray
