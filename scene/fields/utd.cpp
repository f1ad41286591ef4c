#include "scene/fields/utd.hpp"

#include "scene/fields/creeping_wave.hpp"
#include "scene/fields/locking.hpp"

namespace risray {
namespace {

constexpr double table_step = 1.0 / 32;
constexpr int table_size = 257;  // up to x = 8

// G = F / 2jx obeys G' = 2jxG - 1, which gives every term of its Taylor series about x.
Complex step_along(Complex value, double x, double step, int terms) {
    Complex before = value;
    Complex term = (2.0 * imaginary_unit * x * value - 1.0) * step;
    for (int n = 1; n <= terms; ++n) {
        value += term;
        const Complex next = imaginary_unit * (2 * step / (n + 1)) * (x * term + step * before);
        before = term;
        term = next;
    }
    return value;
}

// From the boundary, which lies at `angle` = 0 modulo 2 pi n.
double offset_of(double angle, double n) { return angle - 2 * pi * n * std::round(angle / (2 * pi * n)); }

// One of the four terms: a cotangent, made finite at its boundary.
Complex cotangent(double offset, double n, double root_2kl) {
    if (offset == 0) return 0;
    return transition_function(root_2kl * std::abs(std::sin(offset / 2))) / std::tan(offset / (2 * n));
}

/// Fields are (phi, beta) components in the edge's frame, which turning a ray about the edge leaves as they are.
struct Cone {
    double sine, cosine;  // of the angle between the rays and the edge

    /// What a face does to a ray on the cone that comes from `angle`, measured from that face.
    Matrix2 meet(const Slab& face, double angle, bool reflects) const {
        const double cos_incidence = std::abs(sine * std::sin(angle));
        const Coefficients scale = reflects ? face.reflection(cos_incidence) : face.transmission(cos_incidence);
        Vec2 te{-cosine * std::sin(angle), std::cos(angle)};
        te = length(te) > 1e-8 ? te / length(te) : Vec2{1, 0};
        const Vec2 te_after{reflects ? -te.x : te.x, te.y};
        const Vec2 tm_after{-te_after.y, te_after.x};
        return {scale.te * te.x * te_after - scale.tm * te.y * tm_after,
                scale.te * te.y * te_after + scale.tm * te.x * tm_after};
    }
};

// The angle at which a face counts as lit. It is the true one on the reflection boundary and beyond (Luebbers's
// choice), passes smoothly through backscatter, and turns into its mirror image when the ends are swapped.
double reflection_angle(double source, double target) {
    const double lower = std::min(source, target);
    const double angle = std::max((pi - std::abs(source - target)) / 2, std::min(lower, pi / 2));
    return source <= target ? angle : pi - angle;
}

// The true transmitted ray on the shadow boundary. Towards backscatter, neither face is passed first.
Matrix2 through_wedge(const Wedge& wedge, const WedgeFaces& faces, const Cone& cone, double source, double target) {
    if (wedge.is_free_edge()) return cone.meet(faces.first, (source + target + pi) / 2, false);
    const Matrix2 onwards =
        cone.meet(faces.second, target - wedge.opening, false) * cone.meet(faces.first, source, false);
    const Matrix2 back = cone.meet(faces.first, target, false) * cone.meet(faces.second, source - wedge.opening, false);
    const double share = (1 + std::sin(std::clamp(target - source, -pi, pi) / 2)) / 2;
    return share * onwards + (1 - share) * back;
}

// G(x) = F(x^2) / 2jx
Complex fresnel_ratio(double x) {
    static const std::array<Complex, table_size> table = [] {
        std::array<Complex, table_size> values{std::sqrt(pi) / 2 * lag(pi / 4)};
        for (int i = 1; i < table_size; ++i)
            values[i] = step_along(values[i - 1], (i - 1) * table_step, table_step, 16);
        return values;
    }();
    if (x >= (table_size - 1) * table_step) {
        const double y = 1 / (2 * x * x);
        return Complex{y * (1 - 15 * y * y), y * y * (3 - 105 * y * y) - 1} / (2 * x);
    }
    const int node = static_cast<int>(std::lround(x / table_step));
    return step_along(table[node], node * table_step, x - node * table_step, 3);
}

}  // namespace

Complex transition_function(double x) { return 2.0 * imaginary_unit * x * fresnel_ratio(x); }

Complex knife_edge(double x) { return lag(x * x - pi / 4) / std::sqrt(pi) * fresnel_ratio(x); }

Diffraction::Diffraction(const Bend& bend, const WedgeFaces& faces, double wavenumber) {
    const Vec3& axis = bend.wedge.frame.z;
    const double opening = bend.wedge.opening;
    const double n = opening / pi;
    const Cone cone{length(cross(axis, bend.arriving)), dot(axis, bend.arriving)};
    const double distance = bend.before * bend.after * square(cone.sine) / (bend.before + bend.after);
    const double root_2kl = std::sqrt(2 * wavenumber * distance);
    const auto axes_of = [&](const Vec3& direction) {
        const Vec3 phi = unit(cross(axis, direction));
        return std::array{phi, cross(phi, direction)};
    };
    before_ = axes_of(bend.arriving);
    after_ = axes_of(bend.leaving);

    if (bend.wedge.is_crept_round(bend.arriving, bend.leaving)) {
        const auto [matrix, detour_phase] = creeping_wave(bend, faces.first, wavenumber);
        terms_ = {{{matrix, lock_at(detour_phase)}}};
        in_shadow_ = true;
        return;
    }

    const double source = bend.wedge.angle_towards(-bend.arriving);
    const double target = bend.wedge.angle_towards(bend.leaving);
    in_shadow_ = std::abs(target - source) > pi;
    const Complex scale = -lag(pi / 4) / (2 * n * std::sqrt(pi) * root_2kl);
    const auto weight = [&](double angle) { return scale * cotangent(offset_of(angle, n), n, root_2kl); };
    const auto lock = [&](double offset) {
        return lock_at(square(root_2kl * std::sin(std::min(std::abs(offset), pi) / 2)));
    };
    const Matrix2 shadowed =
        Matrix2::identity() - (faces.passable ? through_wedge(bend.wedge, faces, cone, source, target) : Matrix2{});
    terms_ = {{{(weight(pi + target - source) + weight(pi - target + source)) * shadowed,
                lock(pi - std::abs(target - source))},
               {weight(pi - target - source) * cone.meet(faces.first, reflection_angle(source, target), true),
                lock(offset_of(pi - target - source, n))},
               {weight(pi + target + source) *
                    cone.meet(faces.second, -reflection_angle(opening - source, opening - target), true),
                lock(offset_of(pi + target + source, n))}}};
}

}  // namespace risray
