// The currents that a rectangle of copper can carry, as Floquet orders along x and y.
#pragma once

#include "plugin/copper.hpp"
#include "plugin/copper/moment_method.hpp"

namespace risray {

/// How finely copper is solved.
struct CopperDetail {
    Vector2<int> orders;   ///< the highest along x and y
    Vector2<int> degrees;  ///< of the charge's polynomials; odd along x
};

/// The orders of one wave on one lattice.
struct CopperLattice {
    Vec2 cell;  ///< the pitch and the period; m
    int columns;
    double wavenumber;
    Vec2 incidence;
    CopperDetail detail;
};

/// One component of a shape's current is a sum of products of a column of each matrix. Rows are orders.
struct ShapeSpectrum {
    Eigen::MatrixXcd along_x, along_y;
};

/// `component` is 0 for x and 1 for y.
ShapeSpectrum spectrum_of(const CopperShape& shape, int component, const CopperLattice& lattice,
                          const MomentMethod& method);

}  // namespace risray
