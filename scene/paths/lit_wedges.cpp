#include "scene/paths/lit_wedges.hpp"

namespace risray {

void add_wedges_in_sight(const Site& site, const Beam& beam, const View& view, std::vector<WedgeSighting>& sightings) {
    constexpr double margin = 0.01;  // m; the view is of a line just off the edge
    // A knife edge scatters the power that passes within this many sqrt(wavelength x distance) of it.
    constexpr double scattering_width = 0.2;
    const auto on_the_window = [&](Index pane) { return site.world.panes()[pane].facet == beam.facet(); };
    site.wedge_tree.for_each(
        [&](const Box& box) { return view.may_see(box); },
        [&](Index index) {
            const Wedge& wedge = site.wedges[index];
            if (wedge.is_smooth || std::ranges::any_of(wedge.panes, on_the_window) ||
                !wedge.is_open_towards(beam.apex - wedge.start))
                return;
            const Span span =
                view.visible_span(wedge.start + wedge.clearance(), wedge.at(wedge.length) + wedge.clearance());
            const Vec3 source = wedge.to_local(beam.apex);
            const double distance = length(source.xy());
            if (span.from >= span.to || distance < tolerance::contact) return;
            const double from = span.from * wedge.length;
            const double to = span.to * wedge.length;
            const double angle = std::atan2(to - source.z, distance) - std::atan2(from - source.z, distance);
            const double nearest = std::hypot(distance, std::clamp(source.z, from, to) - source.z);
            sightings.push_back({index, beam.apex, std::max(0.0, from - margin), std::min(wedge.length, to + margin),
                                 angle * scattering_width * std::sqrt(site.wavelength / nearest), beam.strength});
        });
}

std::vector<WedgeSighting> joined_by_wedge(std::vector<WedgeSighting> sightings) {
    std::ranges::stable_sort(sightings, {}, &WedgeSighting::wedge);
    std::vector<WedgeSighting> joined;
    for (const WedgeSighting& next : sightings) {
        if (joined.empty() || joined.back().wedge != next.wedge) {
            joined.push_back(next);
            continue;
        }
        WedgeSighting& all = joined.back();
        all.from = std::min(all.from, next.from);
        all.to = std::max(all.to, next.to);
        all.solid_angle += next.solid_angle;
        all.strength = std::max(all.strength, next.strength);
    }
    return joined;
}

}  // namespace risray
