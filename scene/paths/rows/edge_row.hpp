#pragma once

#include "scene/paths/beam_splitter.hpp"
#include "scene/paths/rows/taut_string.hpp"

namespace risray {

/// An edge that a string bends around, or passes within the Fresnel zone.
struct RowEdge {
    Index wedge;
    Vec3 point;    ///< of the string
    double depth;  ///< of the edge under the string; m
    int side;
    bool bends;
    double obstruction;  ///< minus its clearance in the units of Screen::clear; 0 if it bends
    double opacity;
};

using EdgeRow = SmallVector<RowEdge, 12>;

/// The edges along a string, in order. A straight string has those on `side`.
/// Nothing if the string bends around something that is no edge.
std::optional<EdgeRow> edges_along(const Site& site, const WallLoss& loss, const Section& section,
                                   const TautString& string, int side);

/// The point of a wedge by which the way from `from` to `to` is shortest.
Vec3 bend_on(const Wedge& wedge, const Vec3& from, const Vec3& to);

/// One, less the field that goes through its faces.
double opacity_of(const Site& site, const WallLoss& loss, const Wedge& wedge, const Vec3& direction);

/// Whether they are parts of one edge, or of one side of a round body.
bool are_in_line(const Wedge& a, const Wedge& b);

}  // namespace risray
