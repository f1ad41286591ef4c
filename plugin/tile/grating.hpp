#pragma once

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

/// An infinite periodic surface, laid in the tile's plane with its y axis along `axis`.
struct Grating {
    std::shared_ptr<const FloquetModel> model;
    Vec2 axis{0, 1};

    template <class T>
    Vector2<T> to_profile(const Vector2<T>& v) const {
        return {v.x * axis.y - v.y * axis.x, dot(v, axis)};
    }

    template <class T>
    Vector2<T> to_tile(const Vector2<T>& v) const {
        return {v.x * axis.y + v.y * axis.x, v.y * axis.y - v.x * axis.x};
    }

    /// What an order adds to the direction cosines, in the tile's frame.
    Vec2 shift(int order) const { return order * model->order_step() * axis; }

    /// The currents of one order, given the incident `field` that travels along `direction`.
    /// Order 0 has the incident wave's own currents too, since the two share their phase.
    Currents currents(int order, const OrderResponse& response, const Vec3& direction, const CVec3& field) const {
        const CVec2 incident = to_profile(field.xy());
        CVec2 electric = to_tile(response.electric * incident);
        CVec2 current = -to_tile(response.magnetic * incident);
        if (order == 0) {
            const CVec3 magnetic = cross(direction, field);
            electric += field.xy();
            current += CVec2{-magnetic.y, magnetic.x};
        }
        return {current, {electric.y, -electric.x}};
    }
};

}  // namespace risray
