// The uniform theory of diffraction (Kouyoumjian and Pathak, 1974), with Fresnel coefficients for lossy faces.
#pragma once

#include "plugin/floquet/modes.hpp"
#include "scene/fields/slab.hpp"
#include "scene/geometry/wedges.hpp"

namespace risray {

/// The transition function F(x^2) = 2 j x exp(j x^2) * integral from x to infinity of exp(-j t^2) dt, for x >= 0.
Complex transition_function(double x);

/// The field in a knife edge's shadow, over that without it, where the way over the edge is x^2 rad longer.
Complex knife_edge(double x);

struct WedgeFaces {
    const Slab& first;
    const Slab& second;
    bool passable;  ///< whether the ray through the wedge is traced, so that the shadow behind it is not black
};

/// A ray at a wedge.
struct Bend {
    const Wedge& wedge;
    Vec3 arriving, leaving;
    double before, after;  ///< the lengths to the source, and to the next edge or the end
};

/// What a wedge does to a field, relative to one that had travelled the whole length in free space.
/// It is continuous with the direct, reflected and transmitted rays at their boundaries, and reciprocal.
class Diffraction {
public:
    /// Each term mends the jump of one ray: the direct one, and those that the first and the second face reflect.
    struct Term {
        Matrix2 matrix;  ///< between (phi, beta) components in the edge's frame
        double lock;     ///< to that ray
    };

    Diffraction(const Bend& bend, const WedgeFaces& faces, double wavenumber);

    const std::array<Term, 3>& terms() const { return terms_; }
    Matrix2 whole() const { return terms_[0].matrix + terms_[1].matrix + terms_[2].matrix; }
    bool is_in_shadow() const { return in_shadow_; }

    CVec3 apply(const Matrix2& matrix, const CVec3& field) const {
        const CVec2 leaving = matrix * CVec2{dot(field, before_[0]), dot(field, before_[1])};
        return leaving.x * after_[0] + leaving.y * after_[1];
    }

private:
    std::array<Term, 3> terms_;
    std::array<Vec3, 2> before_, after_;  // phi and beta
    bool in_shadow_;
};

}  // namespace risray
