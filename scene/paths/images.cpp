#include "scene/paths/images.hpp"

namespace risray {

bool follow_segment(const Site& site, const Segment& segment, bool ends_on_a_wall, Route& route) {
    Crossings crossings;
    const int allowed = site.limits.transmissions - route.count(Interaction::Kind::transmission);
    if (!site.rays.passes(segment, allowed, crossings)) return false;
    for (const auto [pane, share] : crossings) {
        route.interactions.push_back(
            {Interaction::Kind::transmission, pane, segment.from + share * (segment.to - segment.from)});
    }
    for (const Plate& plate : site.plates)
        route.hidden_by_a_tile |= plate.obstructs(segment.from, segment.to, ends_on_a_wall);
    return true;
}

ImageSolver::ImageSolver(const Site& site, const Vec3& source, const Sequence& sequence)
    : site_(site), sequence_(sequence), images_{source} {
    for (const Index facet : sequence) images_.push_back(site.world.facets()[facet].plane.mirror(images_.back()));
}

bool ImageSolver::solve(const Vec3& target, Route& route) const {
    route.length = length(target - images_.back());
    route.arrival = route.departure = (target - images_.back()) / route.length;

    SmallVector<Interaction, 4> reflections(sequence_.size());
    Vec3 next = target;
    for (std::size_t i = sequence_.size(); i-- > 0;) {
        const Plane& plane = site_.world.facets()[sequence_[i]].plane;
        const double behind = plane.height(images_[i + 1]);
        const double ahead = plane.height(next);
        if (behind * ahead >= 0) return false;
        next += ahead / (ahead - behind) * (images_[i + 1] - next);
        reflections[i] = {Interaction::Kind::reflection, site_.world.pane_at(sequence_[i], next), next};
        if (reflections[i].pane == no_index) return false;
        route.departure = plane.mirror_direction(route.departure);
    }

    route.interactions.clear();
    route.hidden_by_a_tile = false;
    Segment segment{images_[0], {}};
    for (std::size_t i = 0; i < reflections.size(); ++i) {
        segment.to = reflections[i].point;
        segment.ignored[1] = sequence_[i];
        if (!follow_segment(site_, segment, true, route)) return false;
        route.interactions.push_back(reflections[i]);
        segment = {reflections[i].point, {}, {sequence_[i], no_index, no_index}};
    }
    segment.to = target;
    return follow_segment(site_, segment, false, route);
}

}  // namespace risray
