#include "scene/paths/diffracted.hpp"

namespace risray {

WedgeSolver::WedgeSolver(const Site& site, const Vec3& source, const Sequence& sequence)
    : site_(site), source_(source) {
    const bool reflects_first = !is_wedge(sequence.front());
    wedge_ = &site.wedges[sequence[reflects_first ? 1 : 0] - wedge_mark];
    if (sequence.size() == 2) (reflects_first ? before_ : after_) = sequence[reflects_first ? 0 : 1];
    image_ = reflects_first ? site.world.facets()[before_].plane.mirror(source) : source;
    local_image_ = wedge_->to_local(image_);
    clearance_ = wedge_->clearance();
    source_angle_ = Wedge::angle_of(local_image_.xy());
}

// From the wedge to one end of the path, by way of `mirror` if there is one.
bool WedgeSolver::follow_side(const Vec3& end, const Vec3& image, Index mirror, const Vec3& bend, Route& route) const {
    const World& world = site_.world;
    Crossings none;
    const auto is_clear = [&](const Segment& segment, bool ends_on_a_wall) {
        for (const Plate& plate : site_.plates)
            route.hidden_by_a_tile |= plate.obstructs(segment.from, segment.to, ends_on_a_wall);
        return site_.rays.passes(segment, 0, none);
    };
    Segment first{
        bend + clearance_, end, {world.panes()[wedge_->panes[0]].facet, world.panes()[wedge_->panes[1]].facet, mirror}};
    if (mirror == no_index) return is_clear(first, false);

    const Plane& plane = world.facets()[mirror].plane;
    const double ahead = plane.height(bend);
    if (ahead * plane.height(image) >= 0 || std::abs(ahead) < 2 * tolerance::coplanar) return false;
    first.to = bend + ahead / (ahead - plane.height(image)) * (image - bend);
    const Index pane = world.pane_at(mirror, first.to);
    if (pane == no_index) return false;
    route.interactions.push_back({Interaction::Kind::reflection, pane, first.to});
    return is_clear({first.to, end, {mirror, no_index, no_index}}, false) && is_clear(first, true);
}

bool WedgeSolver::solve(const Vec3& target, Route& route) const {
    const auto& facets = site_.world.facets();
    const Vec3 target_image = after_ == no_index ? target : facets[after_].plane.mirror(target);
    const Vec3 local = wedge_->to_local(target_image);
    const double near = length(local_image_.xy());
    const double far = length(local.xy());
    // Keller's law: unfolded about the edge, the path is straight.
    const double along = (local_image_.z * far + local.z * near) / (near + far);
    if (!(along >= 0 && along < wedge_->length) || std::min(near, far) < 1e-6) return false;
    const double target_angle = Wedge::angle_of(local.xy());
    if (std::max(source_angle_, target_angle) > wedge_->opening + 1e-12) return false;

    const Vec3 point = wedge_->at(along);
    route.interactions.clear();
    route.hidden_by_a_tile = false;
    if (!follow_side(target, target_image, after_, point, route)) return false;
    route.interactions.insert(route.interactions.begin(), {Interaction::Kind::diffraction, wedge_->panes[0], point});
    if (!follow_side(source_, image_, before_, point, route)) return false;
    if (before_ != no_index) std::swap(route.interactions[0], route.interactions[1]);

    const double before = length(point - image_);
    const double after = length(target_image - point);
    const Vec3 arriving = (point - image_) / before;
    route.bend = {wedge_, source_angle_, target_angle, before, after, (target_image - point) / after};
    route.length = before + after;
    route.departure = before_ == no_index ? arriving : facets[before_].plane.mirror_direction(arriving);
    route.arrival = after_ == no_index ? route.bend.leaving : facets[after_].plane.mirror_direction(route.bend.leaving);
    return true;
}

}  // namespace risray
