// How an observer sees patches: its weights on their currents, and its phase across them.
// Highway includes it once for each instruction set, so its guard toggles.
#if defined(RISRAY_SIGHT_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef RISRAY_SIGHT_INL
#undef RISRAY_SIGHT_INL
#else
#define RISRAY_SIGHT_INL
#endif

#include "plugin/tile/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace risray::HWY_NAMESPACE {

struct PhasorVector {
    Phasor x, y, z;
};

/// value + xi along_x + eta along_y
struct LinearWeight {
    Real value, along_x, along_y;
};

/// An observer's pattern times `weight`.
struct WeightedPattern {
    const AperturePattern& pattern;
    Vec2 half_size;
    double weight;
    std::array<float, 6 * AperturePattern::max_nodes * AperturePattern::max_nodes> terms;  // of its series

    WeightedPattern(const AperturePattern& whole, Vec2 size, double factor)
        : pattern(whole), half_size(size / 2), weight(factor) {
        for (float* next = terms.data(); const CVec3& term : pattern.coefficients()) {
            for (const double part :
                 {term.x.real(), term.x.imag(), term.y.real(), term.y.imag(), term.z.real(), term.z.imag()})
                *next++ = static_cast<float>(weight * part);
        }
    }
};

// Pieces differ from lane to lane, so each lane is done by itself.
HWY_NOINLINE inline void pieces_at(const WeightedPattern& source, std::size_t lanes, const float* x, const float* y,
                                   float* parts) {
    for (std::size_t lane = 0; lane < lanes; ++lane) {
        const CVec3 value =
            source.weight * source.pattern({x[lane] * source.half_size.x, y[lane] * source.half_size.y});
        for (std::size_t i = 0; const double part : {value.x.real(), value.x.imag(), value.y.real(), value.y.imag(),
                                                     value.z.real(), value.z.imag()})
            parts[i++ * PatchSet::lanes + lane] = static_cast<float>(part);
    }
}

// Adds `factor` times one row of a series, and moves `term` on to the next.
HWY_INLINE void add_series_along_y(Real factor, Real y, int nodes, const float*& term, PhasorVector& sum) {
    Real basis = factor;
    Real before = factor * y;
    for (int j = 0; j < nodes; ++j, term += 6) {
        sum = {multiply_add(basis, {all(term[0]), all(term[1])}, sum.x),
               multiply_add(basis, {all(term[2]), all(term[3])}, sum.y),
               multiply_add(basis, {all(term[4]), all(term[5])}, sum.z)};
        const Real next = hn::MulSub(y + y, basis, before);
        before = basis;
        basis = next;
    }
}

// x and y run from -1 to 1 across the tile.
HWY_INLINE PhasorVector pattern_at(const WeightedPattern& source, Real x, Real y) {
    const AperturePattern& pattern = source.pattern;
    if (HWY_UNLIKELY(pattern.is_piecewise())) {
        std::array<float, PatchSet::lanes> xs;
        std::array<float, PatchSet::lanes> ys;
        std::array<float, 6 * PatchSet::lanes> parts;
        hn::StoreU(x, Tag(), xs.data());
        hn::StoreU(y, Tag(), ys.data());
        pieces_at(source, hn::Lanes(Tag()), xs.data(), ys.data(), parts.data());
        const float* part = parts.data();
        return {{row(part, 0), row(part, 1)}, {row(part, 2), row(part, 3)}, {row(part, 4), row(part, 5)}};
    }
    const float* term = source.terms.data();
    PhasorVector sum{zero(), zero(), zero()};
    Real along_x = all(1);
    Real before_x = x;  // T_{-1} = T_1 starts the recurrence
    for (int i = 0; i < pattern.nodes(); ++i) {
        add_series_along_y(along_x, y, pattern.nodes(), term, sum);
        const Real next = hn::MulSub(x + x, along_x, before_x);
        before_x = along_x;
        along_x = next;
    }
    return sum;
}

// The share of a patch on which depth + xi reach_x + eta reach_y is positive, with its first moments.
HWY_INLINE LinearWeight positive_share(Real depth, Real reach_x, Real reach_y) {
    const Real inverse = all(1) / (hn::Abs(reach_x) + hn::Abs(reach_y) + all(1e-20));
    const Real share = hn::Min(all(1), hn::Max(all(0), all(0.5) + all(0.5) * depth * inverse));
    const Real tilt = all(3) * share * (all(1) - share) * inverse;
    return {share, tilt * reach_x, tilt * reach_y};
}

// The share of each patch that the outlines cover, with its first moments.
HWY_INLINE LinearWeight coverage(const std::vector<Outline>& outlines, Real x, Real y, Real half_x, Real half_y) {
    if (outlines.empty()) return {all(1), all(0), all(0)};
    LinearWeight sum{all(0), all(0), all(0)};
    for (const Outline& outline : outlines) {
        LinearWeight part{all(1), all(0), all(0)};
        Vec2 from = outline.back();
        for (const Vec2 to : outline) {
            const Vec2 inward{from.y - to.y, to.x - from.x};
            const LinearWeight own = positive_share(all(inward.x) * x + all(inward.y) * y - all(dot(inward, from)),
                                                    all(inward.x) * half_x, all(inward.y) * half_y);
            part = {part.value * own.value, part.along_x * own.value + part.value * own.along_x,
                    part.along_y * own.value + part.value * own.along_y};
            from = to;
        }
        sum = {sum.value + part.value, sum.along_x + part.along_x, sum.along_y + part.along_y};
    }
    return sum;
}

/// What the observer makes of each of Jx, Jy, Mx and My.
struct CurrentWeights {
    Phasor jx, jy, mx, my;
};

HWY_INLINE CurrentWeights current_weights(const PhasorVector& h, Real u, Real v, Real w) {
    const Phasor radial = multiply_add(u, h.x, multiply_add(v, h.y, w * h.z));
    return {u * radial - h.x, v * radial - h.y, w * h.y - v * h.z, u * h.z - w * h.x};
}

// a s + b t
HWY_INLINE CurrentWeights blend(const CurrentWeights& a, Real s, const CurrentWeights& b, Real t) {
    return {multiply_add(s, a.jx, t * b.jx), multiply_add(s, a.jy, t * b.jy), multiply_add(s, a.mx, t * b.mx),
            multiply_add(s, a.my, t * b.my)};
}

HWY_INLINE Phasor weigh(const CurrentWeights& weights, const float* patch, int first, Phasor sum = zero()) {
    sum = multiply_add(weights.jx, {row(patch, first), row(patch, first + 1)}, sum);
    sum = multiply_add(weights.jy, {row(patch, first + 2), row(patch, first + 3)}, sum);
    sum = multiply_add(weights.mx, {row(patch, first + 4), row(patch, first + 5)}, sum);
    return multiply_add(weights.my, {row(patch, first + 6), row(patch, first + 7)}, sum);
}

/// slope_x xi + slope_y eta + bend_x xi^2 + bend_y eta^2 + twist xi eta
struct Phase {
    Real slope_x, slope_y, bend_x, bend_y, twist;
};

// With the source's phase, which is in the first rows of an order.
HWY_INLINE Phase whole_phase(const Phase& own, const float* order) {
    return {own.slope_x + row(order, PatchSet::slope_x), own.slope_y + row(order, PatchSet::slope_y),
            own.bend_x + row(order, PatchSet::bend_x), own.bend_y + row(order, PatchSet::bend_y),
            own.twist + row(order, PatchSet::twist)};
}

/// How the observer sees each patch.
struct Sight {
    CurrentWeights weights, weights_x, weights_y;  // they are linear on it
    Phase phase;
    Real centre_phase;
    Real inverse_distance;
    Real u, v;  // towards the observer
};

HWY_INLINE Sight sight_of(const PatchSet& patches, const float* patch, const Vec3& origin,
                          const WeightedPattern& pattern, const LinearWeight& seen) {
    const Real k = all(patches.wavenumber());
    const Real x = row(patch, PatchSet::centre_x);
    const Real y = row(patch, PatchSet::centre_y);
    const Real half_x = row(patch, PatchSet::half_x);
    const Real half_y = row(patch, PatchSet::half_y);

    const Real dx = all(origin.x) - x;
    const Real dy = all(origin.y) - y;
    const Real distance = hn::Sqrt(dx * dx + dy * dy + all(square(origin.z)));
    const Real inverse = all(1) / distance;
    const Real u = dx * inverse;
    const Real v = dy * inverse;
    // R - R0 without the cancellation that would cost single precision its phase.
    const Real extra = hn::Neg(x * (dx + all(origin.x)) + y * (dy + all(origin.y))) / (distance + all(length(origin)));
    const Real curvature = k * inverse;
    const Phase phase{
        hn::Neg(k) * half_x * u, hn::Neg(k) * half_y * v, all(0.5) * curvature * (all(1) - u * u) * half_x * half_x,
        all(0.5) * curvature * (all(1) - v * v) * half_y * half_y, hn::Neg(curvature) * u * v * half_x * half_y};

    // The weights' slopes come from a short step along each axis.
    const Real w = all(origin.z) * inverse;
    const Real to_unit_x = all(2 / patches.size().x);
    const Real to_unit_y = all(2 / patches.size().y);
    const CurrentWeights centre = current_weights(pattern_at(pattern, x * to_unit_x, y * to_unit_y), u, v, w);
    const auto slope = [&](Real reach_x, Real reach_y, Real seen_slope) HWY_ATTR __attribute__((always_inline)) {
        const Real step_x = all(1.0 / 8) * reach_x;
        const Real step_y = all(1.0 / 8) * reach_y;
        const Real nearer = all(1) + (u * step_x + v * step_y) * inverse;
        const CurrentWeights moved =
            current_weights(pattern_at(pattern, (x + step_x) * to_unit_x, (y + step_y) * to_unit_y),
                            (u - step_x * inverse) * nearer, (v - step_y * inverse) * nearer, w * nearer);
        return blend(moved, all(8) * seen.value * nearer, centre, seen_slope - all(8) * seen.value);
    };
    return {blend(centre, seen.value, centre, all(0)),
            slope(half_x, all(0), seen.along_x),
            slope(all(0), half_y, seen.along_y),
            phase,
            k * extra,
            inverse,
            u,
            v};
}

}  // namespace risray::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
