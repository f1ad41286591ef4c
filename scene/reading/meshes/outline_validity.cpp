// The one file that includes Boost.Geometry's algorithms, which are slow to compile.
#define BOOST_ALLOW_DEPRECATED_HEADERS
#define BOOST_GEOMETRY_NO_ROBUSTNESS  // its rescaling to integers costs accuracy on large outlines
#include <boost/geometry/algorithms/area.hpp>
#include <boost/geometry/algorithms/correct.hpp>
#include <boost/geometry/algorithms/intersects.hpp>
#include <boost/geometry/algorithms/unique.hpp>
#include <boost/geometry/geometries/point_xy.hpp>
#include <boost/geometry/geometries/ring.hpp>
#include <boost/geometry/strategies/strategies.hpp>

#include "scene/reading/meshes/polygons.hpp"

namespace risray {

namespace bg = boost::geometry;

void require_simple(const Ring& ring) {
    bg::model::ring<bg::model::d2::point_xy<double>> outline;
    for (const Vec2 corner : ring) outline.emplace_back(corner.x - ring[0].x, corner.y - ring[0].y);
    bg::correct(outline);
    bg::unique(outline);
    if (outline.size() > 3 && bg::intersects(outline)) {
        throw std::invalid_argument("the outline crosses or touches itself; give its corners in order around it");
    }
    if (!(bg::area(outline) > 1e-12)) {
        throw std::invalid_argument("the outline has no area; give three or more corners in order around it");
    }
}

}  // namespace risray
