#include "scene/rays/walker.hpp"

namespace risray {

void RandomWalk::Walker::diffract(const Landing& at, Index wedge, const KellerCone& cone, const auto& sees_the_edge) {
    const float whole_share = std::reduce(cone.shares().begin(), cone.shares().end());
    const float unguided_rays =
        (at.ray->trail.exact ? 8.0F : 1.0F) * std::min(1.0F, at.weight * whole_share / at.launch->cutoff);
    const Index place = rules_.importances != nullptr ? rules_.importances->on_an_edge(at.cube, wedge) : 0;
    const ImportanceMap::Place& by_bin = importances(at, place);
    KellerCone::Counts by_way;
    *std::ranges::copy(by_bin, by_way.begin()).out = by_bin[cone.bin_of_the_peak()];
    KellerCone::Counts counts;
    const float sum = share_out(cone.shares(), at.weight, by_way, unguided_rays / whole_share, counts);
    Rounding(at.launch->random).draw_from(counts, sum, [&](Index way) {
        if (!sees_the_edge()) return;
        const KellerCone::Sample sample = cone.draw(counts, way, at.launch->random.uniform_float());
        if (!(at.weight * sample.share > lightest)) return;
        Ray& child =
            add_child(at, Ray::Origin::diffracted,
                      {trail_after(at, Step::diffraction(wedge)), at.weight * sample.share, place + sample.bin});
        child.from = in_single_precision(cone.start());
        child.direction = sample.direction;
        child.axis = sample.axis;
        child.field = sample.field;
        child.locked = at.ray->trail.exact ? sample.locked : 0;
        child.travelled = at.ray->travelled + static_cast<float>(cone.distance());
        child.leaves = {walls_[site_.wedges[wedge].panes[0]].facet, walls_[site_.wedges[wedge].panes[1]].facet};
    });
}

// What an edge scatters, it takes from the ray that stands in for the wave there. Where walls lose little, any
// error in that would build up, so it is the mean of the same rays. Elsewhere an estimate saves their time.
void RandomWalk::Walker::meet_edge(Landing& at, const EdgeStrips::Strip& strip) {
    constexpr float lossy = 0.8F;
    constexpr float most_taken = 0.95F;
    const std::optional<KellerCone> cone =
        KellerCone::lit_by(medium_, *at.ray, strip.wedge, strip.face, at.launch->travelled + at.ray->travelled);
    if (!cone) return;
    std::optional<bool> is_seen;
    const auto sees_the_edge = [&] {
        if (!is_seen) {
            const Float3 way = in_single_precision(cone->start()) - at.ray->from;
            const RayHit hit = site_.rays.rough_hit(at.ray->from, normalized(way), at.ray->leaves,
                                                    static_cast<float>(cone->distance()));
            is_seen = hit.pane == no_index || cone->is_at_the_edge(hit);
        }
        return *is_seen;
    };
    const bool is_sampled =
        at.ray->trail.exact &&
        std::ranges::binary_search(rules_.sampled_edges, at.ray->trail.key.then(Step::diffraction(strip.wedge)), {},
                                   &LitWedge::key);
    if (!is_sampled) diffract(at, strip.wedge, *cone, sees_the_edge);
    const float taken = at.back.left + at.through.left < lossy ? cone->estimated_share(at.back.left, at.through.left)
                        : sees_the_edge()                      ? cone->sampled_share(at.launch->random)
                                                               : 0;
    at.weight *= 1 - std::min(most_taken, taken);
}

void RandomWalk::Walker::follow_the_leg(Index number) {
    const Ray& ray = tree_.rays[number];
    const LitWedge& edge = *tree_.launches[ray.launch].edge;
    if (ray.trail.key.then(Step::diffraction(edge.stretch.wedge)) == edge.key) return reach_the_edge(number);
    if (ray.pane == no_index) return;
    Landing at;
    land(number, at);
    const Counts& counts = ray.trail.counts;
    const bool reflects =
        counts.reflections < std::ssize(edge.before) && edge.before[counts.reflections].place == at.wall->facet;
    if (!reflects && counts.transmissions == edge.transmissions) return;
    const Trail trail =
        trail_after(at, reflects ? Step::reflection(at.wall->facet) : Step::transmission(at.wall->facet));
    const float left = reflects ? at.back.left * (1 - at.scattered_share) : at.through.left;
    if (trail.exact) add_at_the_wall(at, reflects, {trail, at.weight * left, no_index});
}

void RandomWalk::Walker::reach_the_edge(Index number) {
    Ray& ray = tree_.rays[number];
    const Launch& launch = tree_.launches[ray.launch];
    const RayHit hit{ray.pane, ray.length};
    const Index wedge = launch.edge->stretch.wedge;
    ray.length = static_cast<float>(launch.edge_distance) - ray.travelled;
    const std::optional<KellerCone> cone = KellerCone::lit_by(medium_, ray, wedge, {}, ray.travelled);
    if (!cone || (hit.distance < ray.length && !cone->is_at_the_edge(hit))) return;
    Landing at;
    arrive(number, at);
    at.weight *= static_cast<float>(cone->caught());
    diffract(at, wedge, *cone, [] { return true; });
}

}  // namespace risray
