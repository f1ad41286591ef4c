// Small fixed vectors. Unlike Eigen's, `dot` and `cross` never conjugate, as field formulas expect.
#pragma once

#include <cmath>
#include <complex>
#include <numbers>

namespace risray {

using Complex = std::complex<double>;

inline constexpr double pi = std::numbers::pi;
inline constexpr double speed_of_light = 299'792'458.0;        // m/s
inline constexpr double free_space_impedance = 376.730313668;  // ohm
inline constexpr Complex imaginary_unit{0, 1};

constexpr double radians(double angle_deg) { return angle_deg * pi / 180; }
constexpr double degrees(double angle_rad) { return angle_rad * 180 / pi; }
constexpr double square(double x) { return x * x; }
inline double sinc(double x) { return std::abs(x) < 1e-8 ? 1 : std::sin(x) / x; }

/// exp(-j phase): time goes as exp(+j omega t), so a longer path has a larger `phase`.
inline Complex lag(double phase) { return {std::cos(phase), -std::sin(phase)}; }

template <class T>
concept Scalar = std::is_arithmetic_v<T> || std::is_same_v<T, Complex>;

template <class T>
struct Vector2 {
    T x{}, y{};
    bool operator==(const Vector2&) const = default;
};

template <class T>
struct Vector3 {
    T x{}, y{}, z{};
    bool operator==(const Vector3&) const = default;
    constexpr T operator[](int axis) const { return axis == 0 ? x : axis == 1 ? y : z; }
    constexpr Vector2<T> xy() const { return {x, y}; }
};

using Vec2 = Vector2<double>;
using Vec3 = Vector3<double>;
using CVec2 = Vector2<Complex>;
using CVec3 = Vector3<Complex>;

template <class A, class B>
using Common = decltype(A{} * B{});

// clang-format off
template <class T> constexpr Vector2<T> operator+(const Vector2<T>& a, const Vector2<T>& b) { return {a.x + b.x, a.y + b.y}; }
template <class T> constexpr Vector2<T> operator-(const Vector2<T>& a, const Vector2<T>& b) { return {a.x - b.x, a.y - b.y}; }
template <class T> constexpr Vector2<T> operator-(const Vector2<T>& a) { return {-a.x, -a.y}; }
template <class T> constexpr Vector2<T> operator/(const Vector2<T>& a, double s) { return {a.x / s, a.y / s}; }
template <class T> constexpr void operator+=(Vector2<T>& a, const Vector2<T>& b) { a = a + b; }
template <Scalar S, class T> constexpr Vector2<Common<S, T>> operator*(S s, const Vector2<T>& a) { return {s * a.x, s * a.y}; }
template <class A, class B> constexpr Common<A, B> dot(const Vector2<A>& a, const Vector2<B>& b) { return a.x * b.x + a.y * b.y; }
constexpr double cross(Vec2 a, Vec2 b) { return a.x * b.y - a.y * b.x; }

template <class T> constexpr Vector3<T> operator+(const Vector3<T>& a, const Vector3<T>& b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
template <class T> constexpr Vector3<T> operator-(const Vector3<T>& a, const Vector3<T>& b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
template <class T> constexpr Vector3<T> operator-(const Vector3<T>& a) { return {-a.x, -a.y, -a.z}; }
template <class T> constexpr Vector3<T> operator/(const Vector3<T>& a, double s) { return (1 / s) * a; }
template <class T> constexpr void operator+=(Vector3<T>& a, const Vector3<T>& b) { a = a + b; }
template <Scalar S, class T> constexpr Vector3<Common<S, T>> operator*(S s, const Vector3<T>& a) { return {s * a.x, s * a.y, s * a.z}; }
template <class A, class B> constexpr Common<A, B> dot(const Vector3<A>& a, const Vector3<B>& b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
// clang-format on

template <class A, class B>
constexpr Vector3<Common<A, B>> cross(const Vector3<A>& a, const Vector3<B>& b) {
    return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

inline double length(Vec2 a) { return std::sqrt(dot(a, a)); }
inline double length(const Vec3& a) { return std::sqrt(dot(a, a)); }
inline Vec3 unit(const Vec3& a) { return a / length(a); }
inline double squared_norm(const CVec2& a) { return std::norm(a.x) + std::norm(a.y); }
inline double squared_norm(const CVec3& a) { return std::norm(a.x) + std::norm(a.y) + std::norm(a.z); }
inline CVec3 to_complex(const Vec3& a) { return {a.x, a.y, a.z}; }

/// The part of `a` across the unit vector `direction`.
template <class T>
constexpr Vector3<T> across(const Vector3<T>& a, const Vec3& direction) {
    return a - dot(a, direction) * direction;
}

/// The mirror image in the plane z = 0.
template <class T>
constexpr Vector3<T> flipped(const Vector3<T>& a) {
    return {a.x, a.y, -a.z};
}

/// Some unit vector at right angles to `direction`.
inline Vec3 any_perpendicular(const Vec3& direction) {
    return unit(cross(direction, std::abs(direction.z) < 0.9 ? Vec3{0, 0, 1} : Vec3{1, 0, 0}));
}

}  // namespace risray
