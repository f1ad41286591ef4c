// The one file that includes Boost.Geometry, which is slow to compile.
#include "scene/description/outline.hpp"

#if defined(__clang__) && __clang_major__ >= 16 && __clang_major__ < 20
#pragma clang diagnostic ignored "-Wenum-constexpr-conversion"  // in Boost 1.74's numeric conversions
#endif
#define BOOST_ALLOW_DEPRECATED_HEADERS
#define BOOST_GEOMETRY_NO_ROBUSTNESS  // its rescaling to integers costs accuracy on large outlines
#include <boost/geometry/algorithms/area.hpp>
#include <boost/geometry/algorithms/correct.hpp>
#include <boost/geometry/algorithms/distance.hpp>
#include <boost/geometry/algorithms/envelope.hpp>
#include <boost/geometry/algorithms/intersection.hpp>
#include <boost/geometry/algorithms/intersects.hpp>
#include <boost/geometry/algorithms/remove_spikes.hpp>
#include <boost/geometry/algorithms/unique.hpp>
#include <boost/geometry/algorithms/within.hpp>
#include <boost/geometry/geometries/geometries.hpp>
#include <boost/geometry/geometries/register/point.hpp>
#include <boost/geometry/strategies/strategies.hpp>

BOOST_GEOMETRY_REGISTER_POINT_2D(risray::Vec2, double, boost::geometry::cs::cartesian, x, y)

// A Ring serves as it is, so that a map's cells can be tested without copying it.
namespace boost::geometry::traits {
template <>
struct tag<risray::Ring> {
    using type = ring_tag;
};
template <>
struct closure<risray::Ring> {
    static const closure_selector value = open;
};
}  // namespace boost::geometry::traits

namespace risray {
namespace {

namespace bg = boost::geometry;
using ClosedRing = bg::model::ring<Vec2>;
using Line = bg::model::linestring<Vec2>;
using Rectangle = bg::model::box<Vec2>;
using Side = bg::model::segment<Vec2>;

// Wound as Boost.Geometry expects, and relative to `origin`.
ClosedRing closed(const Ring& ring, Vec2 origin) {
    ClosedRing outline;
    for (const Vec2 corner : ring) outline.push_back(corner - origin);
    bg::correct(outline);
    bg::unique(outline);
    return outline;
}

Side side_of(const Ring& ring, std::size_t index) { return {ring[index], ring[(index + 1) % ring.size()]}; }

// `ring` with a corner wherever a side of any of `rings` meets it.
Ring with_crossings(const Ring& ring, const std::vector<Ring>& rings) {
    constexpr double same_corner = 1e-9;  // m
    Ring result;
    for (std::size_t i = 0; i < ring.size(); ++i) {
        const Side side = side_of(ring, i);
        const auto around = bg::return_envelope<Rectangle>(side);
        std::vector<Vec2> crossings;
        for (const Ring& other : rings) {
            for (std::size_t j = 0; j < other.size(); ++j) {
                if (bg::intersects(around, bg::return_envelope<Rectangle>(side_of(other, j))))
                    bg::intersection(side, side_of(other, j), crossings);
            }
        }
        std::ranges::sort(crossings, {}, [&](Vec2 point) { return length(point - side.first); });
        result.push_back(side.first);
        for (const Vec2 point : crossings) {
            if (std::min(length(point - result.back()), length(point - side.second)) > same_corner)
                result.push_back(point);
        }
    }
    return result;
}

}  // namespace

bool encloses(const Ring& ring, Vec2 point) {
    constexpr Vec2 off_any_side{3.182e-8, 5.403e-8};
    return bg::within(point + off_any_side, ring);
}

double distance_to_line(const std::vector<Vec2>& line, Vec2 point) {
    return bg::distance(point, Line(line.begin(), line.end()));
}

std::pair<Vec2, Vec2> bounds_of(const std::vector<Vec2>& points) {
    const auto bounds = bg::return_envelope<Rectangle>(Line(points.begin(), points.end()));
    return {bounds.min_corner(), bounds.max_corner()};
}

std::vector<Vec2> lines_within(std::span<const Vec2> lines, Vec2 low, Vec2 high) {
    std::vector<Vec2> within;
    for (std::size_t i = 0; i + 1 < lines.size(); i += 2) {
        bg::model::multi_linestring<Line> parts;
        bg::intersection(Line{lines[i], lines[i + 1]}, Rectangle(low, high), parts);
        for (const Line& part : parts) within.insert(within.end(), {part.front(), part.back()});
    }
    return within;
}

void require_simple(const Ring& ring) {
    const ClosedRing outline = closed(ring, ring.empty() ? Vec2{} : ring[0]);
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
        ClosedRing outline = closed(ring, {});
        bg::remove_spikes(outline);
        if (outline.size() > 3) cleaned.emplace_back(outline.begin(), outline.end() - 1);
    }
    std::vector<Ring> result;
    for (const Ring& ring : cleaned) result.push_back(with_crossings(ring, cleaned));
    return result;
}

}  // namespace risray
