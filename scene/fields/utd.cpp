#include "scene/fields/utd.hpp"

#include "scene/geometry/wedges.hpp"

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

// One of the four terms: a cotangent, made finite where its boundary lies, at `angle` = 0 modulo 2 pi n.
Complex term(double angle, double n, double root_2kl) {
    const double offset = angle - 2 * pi * n * std::round(angle / (2 * pi * n));
    if (offset == 0) return 0;
    return transition_function(root_2kl * std::abs(std::sin(offset / 2))) / std::tan(offset / (2 * n));
}

/// Fields are (phi, beta) components in the edge's frame, which turning a ray about the edge leaves as they are.
struct Cone {
    double sine, cosine;  // of the angle between the rays and the edge

    /// What a face does to a ray on the cone that comes from `angle`, measured from that face.
    CVec2 meet(const Slab& face, double angle, bool reflects, const CVec2& field) const {
        const double cos_incidence = std::abs(sine * std::sin(angle));
        const Coefficients scale = reflects ? face.reflection(cos_incidence) : face.transmission(cos_incidence);
        Vec2 te{-cosine * std::sin(angle), std::cos(angle)};
        te = length(te) > 1e-8 ? te / length(te) : Vec2{1, 0};
        const Vec2 te_after{reflects ? -te.x : te.x, te.y};
        return scale.te * dot(field, te) * te_after +
               scale.tm * dot(field, Vec2{-te.y, te.x}) * Vec2{-te_after.y, te_after.x};
    }
};

// The angle at which a face counts as lit. It is the true one on the reflection boundary and beyond (Luebbers's
// choice), passes smoothly through backscatter, and turns into its mirror image when the ends are swapped.
double reflection_angle(double source, double target) {
    const double lower = std::min(source, target);
    const double angle = std::max((pi - std::abs(source - target)) / 2, std::min(lower, pi / 2));
    return source <= target ? angle : pi - angle;
}

// The true transmitted ray on the shadow boundary, fading to nothing at backscatter.
CVec2 through_wedge(const Bend& bend, const WedgeFaces& faces, const Cone& cone, const CVec2& field) {
    const double source = bend.source_angle;
    const double target = bend.target_angle;
    const double opening = bend.wedge->opening;
    const double fade = square(std::sin((source - target) / 2));
    if (bend.wedge->is_free_edge()) {
        return fade * cone.meet(faces.first, (source + target + (source < target ? -pi : pi)) / 2, false, field);
    }
    if (source < target)
        return fade *
               cone.meet(faces.second, target - pi - opening, false, cone.meet(faces.first, source, false, field));
    return fade * cone.meet(faces.first, target + pi, false, cone.meet(faces.second, source - opening, false, field));
}

}  // namespace

Complex transition_function(double x) {
    static const std::array<Complex, table_size> table = [] {
        std::array<Complex, table_size> values{std::sqrt(pi) / 2 * lag(pi / 4)};
        for (int i = 1; i < table_size; ++i)
            values[i] = step_along(values[i - 1], (i - 1) * table_step, table_step, 16);
        return values;
    }();
    if (x >= (table_size - 1) * table_step) {
        const double y = 1 / (2 * x * x);
        return {1 - y * y * (3 - 105 * y * y), y * (1 - 15 * y * y)};
    }
    const int node = static_cast<int>(std::lround(x / table_step));
    return 2.0 * imaginary_unit * x * step_along(table[node], node * table_step, x - node * table_step, 3);
}

CVec3 diffract(const Bend& bend, const WedgeFaces& faces, double wavenumber, const Vec3& arriving, const CVec3& field) {
    const Vec3& axis = bend.wedge->frame.z;
    const double opening = bend.wedge->opening;
    const double n = opening / pi;
    const Cone cone{length(cross(axis, arriving)), dot(axis, arriving)};
    const double distance = bend.before * bend.after * square(cone.sine) / (bend.before + bend.after);
    const double root_2kl = std::sqrt(2 * wavenumber * distance);

    const Vec3 phi_in = cross(axis, arriving) / cone.sine;
    const CVec2 incident{dot(field, phi_in), dot(field, cross(phi_in, arriving))};
    const double source = bend.source_angle;
    const double target = bend.target_angle;
    const CVec2 shadowed = faces.passable ? incident - through_wedge(bend, faces, cone, incident) : incident;
    const CVec2 sum =
        (term(pi + target - source, n, root_2kl) + term(pi - target + source, n, root_2kl)) * shadowed +
        term(pi - target - source, n, root_2kl) *
            cone.meet(faces.first, reflection_angle(source, target), true, incident) +
        term(pi + target + source, n, root_2kl) *
            cone.meet(faces.second, -reflection_angle(opening - source, opening - target), true, incident);

    const CVec2 leaving = -lag(pi / 4) / (2 * n * std::sqrt(pi) * root_2kl) * sum;
    const Vec3 phi_out = unit(cross(axis, bend.leaving));
    return leaving.x * phi_out + leaving.y * cross(phi_out, bend.leaving);
}

}  // namespace risray
