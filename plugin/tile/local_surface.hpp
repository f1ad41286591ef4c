#pragma once

#include <optional>

#include "plugin/floquet/floquet_model.hpp"

namespace risray {

/// Equivalent currents on the tile: eta J = z x eta H and M = E x z.
struct Currents {
    CVec2 electric;
    CVec2 magnetic;

    Currents operator+(const Currents& c) const { return {electric + c.electric, magnetic + c.magnetic}; }
    Currents operator-(const Currents& c) const { return {electric - c.electric, magnetic - c.magnetic}; }
    double norm() const { return std::sqrt(squared_norm(electric) + squared_norm(magnetic)); }

    /// The bracket of the radiation integral, R x (R x eta J) + R x M, towards the unit vector R.
    CVec3 radiated(const Vec3& direction) const {
        return cross(direction, cross(direction, CVec3{electric.x, electric.y, 0}) + CVec3{magnetic.x, magnetic.y, 0});
    }
};

template <Scalar S>
Currents operator*(S s, const Currents& c) {
    return {s * c.electric, s * c.magnetic};
}

/// The currents of one order, given the incident `field` that travels along `direction`.
/// The mirror order has the incident wave's own currents too, since the two share their phase.
inline Currents order_currents(bool is_mirror_order, const OrderResponse& response, const Vec3& direction,
                               const CVec3& field) {
    CVec2 electric = response.electric * field.xy();
    CVec2 current = -(response.magnetic * field.xy());
    if (is_mirror_order) {
        const CVec3 magnetic = cross(direction, field);
        electric += field.xy();
        current += CVec2{-magnetic.y, magnetic.x};
    }
    return {current, {electric.y, -electric.x}};
}

class ResponseTable;

/// What it takes to solve a link from the observer's end.
struct Retracing {
    std::shared_ptr<const ResponseTable> same_side, other_side;  ///< for observers on the source's side, and across
    Vec3 design;  ///< towards the source that the surface was designed for
};

/// A surface as physical optics sees it: at each point, an infinite periodic one. All is in the tile's frame.
struct LocalSurface {
    OrderRange orders;
    /// For a wave with these direction cosines at this point.
    std::function<Responses(Vec2 point, Vec2 incidence)> solve;
    /// What order 1 gets; order n gets n times that.
    std::function<AddedPath(Vec2 point)> added_path = [](Vec2) { return AddedPath{}; };
    double truncation_error = 0;
    double condition = 1;
    bool transmits = false;  ///< then all of this is for the source's side as the front
    std::optional<Retracing> retracing{};
};

}  // namespace risray
