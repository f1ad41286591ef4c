#include "scene/fields/creeping_wave.hpp"

#include <boost/math/special_functions/airy.hpp>

namespace risray {
namespace {

constexpr double last_xi = 12;  // by which the wave has lost 90 dB even on metal

/// Fock's forms of the Airy functions at a node of the integrals: w1 = u + jv and w2 = u - jv.
struct AiryNode {
    double t, weight;
    double u, v, u_slope, v_slope;
};

// Gauss's rule of four nodes on each of many short pieces, since the integrands swing with xi.
const std::vector<AiryNode>& airy_nodes() {
    static const std::vector<AiryNode> nodes = [] {
        constexpr int pieces = 20;
        constexpr double piece = 0.25;
        constexpr std::array<Vec2, 4> rule{{{-0.8611363115940526, 0.3478548451374538},
                                            {-0.3399810435848563, 0.6521451548625461},
                                            {0.3399810435848563, 0.6521451548625461},
                                            {0.8611363115940526, 0.3478548451374538}}};
        std::vector<AiryNode> all;
        for (int i = 0; i < pieces; ++i) {
            for (const auto [place, weight] : rule) {
                const double t = piece * (i + (1 + place) / 2);
                all.push_back({t, piece * weight / 2, boost::math::airy_bi(t), boost::math::airy_ai(t),
                               boost::math::airy_bi_prime(t), boost::math::airy_ai_prime(t)});
            }
        }
        return all;
    }();
    return nodes;
}

}  // namespace

// With Q = d/dt - q and the turn w = exp(2 pi j / 3) of the contour's left half (Logan, 1959),
//     p* = pi^(-1/2) integral over t >= 0 of [Qv / Qw2] exp(-j xi t) - [(w v' - q v) / (w w1' - q w1)] exp(-j xi t / w)
//     / w.
// A surface impedance z reflects with (c - z) / (c + z) at a small grazing angle c, and has q = -j m z.
Complex pekeris_function(double xi, Complex reflection) {
    const Complex turn = lag(-2 * pi / 3);
    const Complex on_slope = 1.0 + reflection;
    const Complex on_value = imaginary_unit * (1.0 - reflection) / 2.0;
    Complex sum;
    for (const auto& [t, weight, u, v, u_slope, v_slope] : airy_nodes()) {
        const auto ratio = [&](Complex scale, Complex sign) {
            const Complex of_v = scale * on_slope * v_slope + on_value * v;
            return of_v / (scale * on_slope * u_slope + on_value * u + sign * of_v);
        };
        sum += weight * (ratio(1, -imaginary_unit) * lag(xi * t) -
                         ratio(turn, imaginary_unit) * std::exp(-imaginary_unit * xi * t / turn) / turn);
    }
    return sum / std::sqrt(pi);
}

// All is in the plane across the edge. The body is a circle that the arriving ray touches.
CreepingWave creeping_wave(const Bend& bend, const Slab& surface, double wavenumber) {
    const Wedge& wedge = bend.wedge;
    const double sine = length(cross(wedge.frame.z, bend.arriving));
    const double k = wavenumber * sine;
    const Vec3 ahead = unit(across(bend.arriving, wedge.frame.z));
    const Vec3 inwards = -unit(across(wedge.bisector, ahead));
    const double touch = -wedge.radius * dot(wedge.bisector, ahead);  // from the edge to where the ray touches
    const Vec2 end{bend.after * dot(bend.leaving, ahead) - touch,
                   wedge.radius - bend.after * dot(bend.leaving, inwards)};
    const double before = std::max(sine * bend.before + touch, 1 / k);
    const double after = std::sqrt(std::max(dot(end, end) - square(wedge.radius), 1 / square(k)));
    const double arc = std::max(0.0, pi / 2 - std::atan2(end.y, end.x) - std::atan2(after, wedge.radius));

    const double m = std::cbrt(k * wedge.radius / 2);
    const double kl = k * before * after / (before + after);
    const double x = arc * std::sqrt(kl / 2);
    const double length_by_the_edge = sine * (bend.before + bend.after);
    const double further = k * (before + wedge.radius * arc + after - length_by_the_edge);
    const Complex scale =
        fade(m * arc, last_xi - 2, last_xi) * std::sqrt(length_by_the_edge / (before + after)) * lag(further);
    const auto field = [&](Complex reflection) {
        return scale * (lag(-x * x) * knife_edge(x) -
                        m * std::sqrt(2 / kl) * lag(pi / 4) * pekeris_function(std::min(m * arc, last_xi), reflection));
    };
    const auto [te, tm] = surface.reflection(std::min(1.0, sine / (2 * m)));
    const double straight = length(bend.before * bend.arriving + bend.after * bend.leaving);
    return {{{field(tm), 0}, {0, field(te)}}, further + wavenumber * (bend.before + bend.after - straight)};
}

}  // namespace risray
