// Every tolerance of the geometry. Coordinates are relative to the World's origin, so they hold at any site.
#pragma once

#include <algorithm>

namespace risray::tolerance {

/// What double precision loses over a few operations: in metres on a site of some kilometres, and in radians.
inline constexpr double rounding = 1e-11;
/// Points this close are one, so that neighbouring polygons leave no crack; m. Above the rounding of UTM coordinates.
inline constexpr double hair = 1e-9;
/// Directions this close are one; rad.
inline constexpr double hair_angle = 1e-9;
/// Narrower triangles and windows are dropped, and receivers are nudged by this much; m.
inline constexpr double sliver = 1e-7;
/// An antenna this close to a plane or an edge is on it, and searches reach this far beyond their bounds; m.
inline constexpr double contact = 1e-6;
/// Panes this close to a plane share it; m. Meshes in single precision are no flatter.
inline constexpr double coplanar = 2e-4;
/// Panes this close to each other touch; m.
inline constexpr double touching = 2 * coplanar;
/// Faces that leave an edge within this angle of each other are one; rad.
inline constexpr double flat_angle = 1e-3;
/// Faces that meet within this angle of flat are parts of one curved surface; rad. A circle needs 15 sides.
inline constexpr double gentle_bend = 0.43;
/// A smaller share of a tile's area is nothing, and one this close to the whole is the whole.
inline constexpr double area_share = 1e-7;

/// A bend, a step or a gap below this is nothing to the wave; m. Heights within it differ by 45 degrees in an echo.
constexpr double finest_detail(double wavelength) { return std::min(wavelength / 16, 0.05); }

/// What single precision loses at a distance from the origin, with room to spare; m.
constexpr double single_precision(double distance) { return 1e-3 + 2e-6 * distance; }

}  // namespace risray::tolerance
