// Floquet orders as plane waves. Here y is the profile's axis, and fields are tangential (x, y).
#pragma once

#include "plugin/vectors.hpp"

namespace risray {

/// A map between tangential fields, by columns: `x` is the image of (1, 0).
struct Matrix2 {
    CVec2 x, y;

    static Matrix2 identity() { return {{1, 0}, {0, 1}}; }
    CVec2 operator*(const CVec2& v) const { return v.x * x + v.y * y; }
    Matrix2 operator*(const Matrix2& m) const { return {*this * m.x, *this * m.y}; }
    Matrix2 operator+(const Matrix2& m) const { return {x + m.x, y + m.y}; }
    Matrix2 operator-(const Matrix2& m) const { return {x - m.x, y - m.y}; }
    Matrix2 transposed() const { return {{x.x, y.x}, {x.y, y.y}}; }
    double norm() const { return std::sqrt(squared_norm(x) + squared_norm(y)); }

    Matrix2 inverse() const {
        const Complex scale = 1.0 / (x.x * y.y - y.x * x.y);
        return {scale * CVec2{y.y, -x.y}, scale * CVec2{-y.x, x.x}};
    }
};

template <Scalar S>
Matrix2 operator*(S s, const Matrix2& m) {
    return {s * m.x, s * m.y};
}

/// A wave with direction cosines (u, v). Its admittance times eta is w for TE and 1 / w for TM.
struct Mode {
    Vec2 te{1, 0};  ///< direction of the tangential electric field
    Vec2 tm{0, 1};
    Complex w;  ///< the cosine along z; -j|w| for an evanescent wave, so that it decays

    explicit Mode(Vec2 cosines) {
        const double sine_squared = dot(cosines, cosines);
        w = sine_squared <= 1 ? Complex{std::sqrt(1 - sine_squared)} : Complex{0, -std::sqrt(sine_squared - 1)};
        if (cosines.x != 0 && sine_squared > 1e-30) {
            tm = cosines / std::sqrt(sine_squared);
            te = {tm.y, -tm.x};
        }
    }

    /// The matrix that scales the TE part by `on_te` and the TM part by `on_tm`.
    Matrix2 scaling(Complex on_te, Complex on_tm) const {
        return {(on_te * te.x) * te + (on_tm * tm.x) * tm, (on_te * te.y) * te + (on_tm * tm.y) * tm};
    }

    /// eta Y. Infinite for a grazing wave, so only incident waves may use it.
    Matrix2 admittance() const { return scaling(w, 1.0 / w); }
};

inline bool propagates(Vec2 cosines) { return dot(cosines, cosines) < 1; }

/// The unit vector in front of the tile that has these cosines.
inline Vec3 upwards(Vec2 cosines) { return {cosines.x, cosines.y, std::sqrt(1 - dot(cosines, cosines))}; }

/// Ludwig's third definition: the tile's x and y, carried from its normal to a unit vector in front of it.
template <class T>
Vector3<T> from_ludwig(const Vector2<T>& parts, const Vec3& direction) {
    const T along = dot(parts, direction.xy());
    const Vector2<T> tangential = parts - along / (1 + direction.z) * direction.xy();
    return {tangential.x, tangential.y, -along};
}

inline CVec2 to_ludwig(const CVec3& field, const Vec3& direction) {
    return field.xy() - (dot(field.xy(), direction.xy()) / (1 + direction.z) + field.z) * direction.xy();
}

inline Vec2 order_cosines(Vec2 incidence, int order, double order_step) {
    return {incidence.x, incidence.y + order * order_step};
}

/// An order's power flow along z over the incident one, if both have unit TE electric or TM magnetic amplitudes.
inline double relative_flow(Vec2 incidence, int order, double order_step) {
    return Mode(order_cosines(incidence, order, order_step)).w.real() / Mode(incidence).w.real();
}

/// The orders first..last.
struct OrderRange {
    int first = 0;
    int last = 0;

    int count() const { return last - first + 1; }
    bool contains(int order) const { return order >= first && order <= last; }
    int reach() const { return std::max(-first, last); }
};

/// The orders that can propagate for some incidence within `spread` of this one.
inline OrderRange propagating_orders(Vec2 incidence, double order_step, double spread = 0) {
    if (order_step == 0) return {};
    const double limit = std::sqrt(1 - square(std::max(0.0, std::abs(incidence.x) - spread))) + spread;
    return {static_cast<int>(std::ceil((-limit - incidence.y) / order_step)),
            static_cast<int>(std::floor((limit - incidence.y) / order_step))};
}

}  // namespace risray
