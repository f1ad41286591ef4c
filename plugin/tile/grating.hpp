#pragma once

#include "plugin/tile/local_surface.hpp"
#include "plugin/wave.hpp"

namespace risray {

/// An infinite periodic surface, laid in the tile's plane with its y axis along `axis`.
struct Grating {
    /// Of the orders' powers in a link, from whichever end it is solved.
    static constexpr double link_tolerance = 2e-3;

    std::shared_ptr<const FloquetModel> model;
    Vec2 axis{0, 1};
    double offset = 0;  ///< path that order 1 gets at the tile's centre; m

    /// What an order adds to the direction cosines, in the tile's frame.
    Vec2 shift(int order) const { return order * model->order_step() * axis; }

    /// As FloquetModel's, but in the tile's frame.
    OrderRange propagating(Vec2 incidence, double spread = 0) const;
    LocalSolver around(Vec2 incidence, OrderRange orders, double tolerance, double spread = 0) const;

    /// Itself, or for a source behind it, its mirror image. Throws std::invalid_argument if it has no back.
    Grating facing(const Vec3& source) const;

    /// For a tile of `size` under `wave`.
    LocalSurface lit_by(const Wave& wave, Vec2 size) const;
};

}  // namespace risray
