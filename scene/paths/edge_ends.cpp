// Distances are the roots of the phases of detours: the edge passes a ray at h, and its end lies t from the bend.
#include "scene/paths/edge_ends.hpp"

#include "scene/paths/leg.hpp"

namespace risray {

bool ends_in_the_open(const Site& site, const Wedge& wedge, double along) {
    const Vec3 inside = wedge.well_within(along);
    const Vec3 beyond = 2 * wedge.at(along) - inside;
    Crossings none;
    return site.rays.passes({inside + wedge.clearance(), beyond + wedge.clearance()}, 0, none);
}

double longest_ray(const Wedge& wedge, const Vec3& from, const Vec3& to) {
    const Plane second_face{{-std::sin(wedge.opening), std::cos(wedge.opening), 0}};
    return std::max(
        {length(to - from), length(to - Plane{{0, 1, 0}}.mirror(from)), length(to - second_face.mirror(from))});
}

double share_between_the_ends(const Site& site, const Wedge& wedge, const Vec3& from, const Vec3& to) {
    const double bend = Wedge::place_of_bend(from, to);
    const auto way_over = [&](double along) {
        return length(from - Vec3{0, 0, along}) + length(to - Vec3{0, 0, along});
    };
    const double shortest = way_over(bend);
    const auto root_of = [&](double detour) { return std::sqrt(2 * pi / site.wavelength * std::max(0.0, detour)); };
    // At a ray's boundary the end is sharp, since all of that ray's jump must be mended up to the very corner.
    const auto share_before = [&](double end) {
        const double t = root_of(way_over(end) - shortest);
        double beyond = 0;
        if (t < Screen::clear && ends_in_the_open(site, wedge, end)) {
            const double h = root_of(shortest - longest_ray(wedge, from, to));
            beyond = share_beyond_a_corner(h, t) * fade(t, -Screen::clear, Screen::clear);
        }
        return bend < end ? 1 - beyond : beyond;
    };
    return share_before(wedge.length) - share_before(0);
}

// The Fresnel zone is widest for a far target. Along a ray that grazes the edge, its far part is left out.
double longest_overhang(double wavelength, const Vec3& source, double along) {
    const double distance = length(source - Vec3{0, 0, along});
    return std::min(Screen::clear * std::sqrt(wavelength * distance / pi) / length(source.xy()), 0.5) * distance;
}

}  // namespace risray
