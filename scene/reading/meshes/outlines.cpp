// The one file that includes Boost.Geometry, which is slow to compile.
#include "scene/reading/meshes/outlines.hpp"

#define BOOST_ALLOW_DEPRECATED_HEADERS
#define BOOST_GEOMETRY_NO_ROBUSTNESS  // its rescaling to integers costs accuracy on large outlines
#include <boost/geometry/algorithms/area.hpp>
#include <boost/geometry/algorithms/correct.hpp>
#include <boost/geometry/algorithms/intersects.hpp>
#include <boost/geometry/algorithms/remove_spikes.hpp>
#include <boost/geometry/algorithms/unique.hpp>
#include <boost/geometry/formulas/vincenty_inverse.hpp>
#include <boost/geometry/geometries/point_xy.hpp>
#include <boost/geometry/geometries/ring.hpp>
#include <boost/geometry/srs/spheroid.hpp>
#include <boost/geometry/strategies/strategies.hpp>

namespace risray {
namespace {

namespace bg = boost::geometry;
using BoostRing = bg::model::ring<bg::model::d2::point_xy<double>>;

// Closed, wound as Boost.Geometry expects, and relative to `origin`.
BoostRing to_boost(const Ring& ring, Vec2 origin) {
    BoostRing outline;
    for (const Vec2 corner : ring) outline.emplace_back(corner.x - origin.x, corner.y - origin.y);
    bg::correct(outline);
    bg::unique(outline);
    return outline;
}

// `ring` with a corner wherever a side of any of `rings` crosses it.
Ring with_crossings(const Ring& ring, const std::vector<Ring>& rings) {
    Ring result;
    for (std::size_t i = 0; i < ring.size(); ++i) {
        const Vec2 side = ring[(i + 1) % ring.size()] - ring[i];
        std::vector<double> shares{0};
        for (const Ring& other : rings) {
            for (std::size_t j = 0; j < other.size(); ++j) {
                const Vec2 other_side = other[(j + 1) % other.size()] - other[j];
                const double turn = cross(side, other_side);
                if (turn == 0) continue;
                const double here = cross(other[j] - ring[i], other_side) / turn;
                const double there = cross(other[j] - ring[i], side) / turn;
                if (std::min(here, there) > 1e-9 && std::max(here, there) < 1 - 1e-9) shares.push_back(here);
            }
        }
        std::ranges::sort(shares);
        for (const double share : shares) result.push_back(ring[i] + share * side);
    }
    return result;
}

}  // namespace

void require_simple(const Ring& ring) {
    const BoostRing outline = to_boost(ring, ring.empty() ? Vec2{} : ring[0]);
    if (outline.size() > 3 && bg::intersects(outline)) {
        throw std::invalid_argument("the outline crosses or touches itself; give its corners in order around it");
    }
    if (!(bg::area(outline) > 1e-12)) {
        throw std::invalid_argument("the outline has no area; give three or more corners in order around it");
    }
}

std::vector<Ring> repaired(const std::vector<Ring>& rings) {
    std::vector<Ring> cleaned;
    for (const Ring& ring : rings) {
        BoostRing outline = to_boost(ring, {});
        bg::remove_spikes(outline);
        if (outline.size() < 4) continue;
        outline.pop_back();
        Ring& kept = cleaned.emplace_back();
        for (const auto& corner : outline) kept.push_back({corner.x(), corner.y()});
    }
    std::vector<Ring> result;
    for (const Ring& ring : cleaned) result.push_back(with_crossings(ring, cleaned));
    return result;
}

Vec2 project(Vec2 point, Vec2 origin) {
    const auto geodesic = bg::formula::vincenty_inverse<double, true, true>::apply(
        radians(origin.x), radians(origin.y), radians(point.x), radians(point.y), bg::srs::spheroid<double>());
    return geodesic.distance * Vec2{std::sin(geodesic.azimuth), std::cos(geodesic.azimuth)};
}

}  // namespace risray
