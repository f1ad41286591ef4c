// On a patch the phase is p xi + q eta + alpha xi^2 + beta eta^2 + gamma xi eta. The linear part is integrated
// exactly, and the rest as a short Legendre series: the mean of P_l(xi) exp(-j p xi) is (-j)^l j_l(p).
#include "plugin/tile/patch_sum.hpp"

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "plugin/tile/patch_sum.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace risray::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

// A size that is fixed at compile time lets vectors be members and array elements on every target.
#if HWY_HAVE_SCALABLE || HWY_TARGET == HWY_SVE_256 || HWY_TARGET == HWY_SVE2_128
#error "Sizeless vectors are not supported; the build disables those targets."
#endif
using Tag = hn::CappedTag<float, PatchSet::lanes>;
using Real = hn::Vec<Tag>;

HWY_INLINE Real all(double value) { return hn::Set(Tag(), static_cast<float>(value)); }
HWY_INLINE Real row(const float* patch, int index) {
    return hn::LoadU(Tag(), patch + static_cast<std::ptrdiff_t>(index) * PatchSet::lanes);
}

struct Phasor {
    Real re, im;
};

HWY_INLINE Phasor zero() { return {all(0), all(0)}; }
HWY_INLINE Phasor operator+(Phasor a, Phasor b) { return {a.re + b.re, a.im + b.im}; }
HWY_INLINE Phasor operator-(Phasor a, Phasor b) { return {a.re - b.re, a.im - b.im}; }
HWY_INLINE Phasor operator*(Real s, Phasor a) { return {s * a.re, s * a.im}; }
HWY_INLINE Phasor operator*(Phasor a, Phasor b) {
    return {hn::NegMulAdd(a.im, b.im, a.re * b.re), hn::MulAdd(a.im, b.re, a.re * b.im)};
}
HWY_INLINE Phasor multiply_add(Real s, Phasor a, Phasor sum) {
    return {hn::MulAdd(s, a.re, sum.re), hn::MulAdd(s, a.im, sum.im)};
}
HWY_INLINE Phasor multiply_add(Phasor a, Phasor b, Phasor sum) {
    return multiply_add(a.re, b, {hn::NegMulAdd(a.im, b.im, sum.re), hn::MulAdd(a.im, b.re, sum.im)});
}
HWY_INLINE Phasor times_j(Phasor a) { return {hn::Neg(a.im), a.re}; }

// exp(j angle) to about 1e-6. Highway's Sin and Cos would each reduce the angle by themselves.
HWY_INLINE Phasor unit_phasor(Real angle) {
    const hn::RebindToSigned<Tag> integers;
    const auto half_turns = hn::NearestInt(angle * all(1 / pi));
    const Real count = hn::ConvertTo(Tag(), half_turns);
    const Real x = hn::NegMulAdd(count, all(pi - 3.140625),
                                 hn::NegMulAdd(count, all(3.140625), angle));  // two steps keep the digits
    const Real x2 = x * x;
    const auto series = [&](double a, double b, double c, double d, double e) HWY_ATTR {
        return hn::MulAdd(
            hn::MulAdd(hn::MulAdd(hn::MulAdd(hn::MulAdd(all(e), x2, all(d)), x2, all(c)), x2, all(b)), x2, all(a)), x2,
            all(1));
    };
    const Real sign = hn::BitCast(Tag(), hn::ShiftLeft<31>(hn::BitCast(integers, half_turns)));
    return {hn::Xor(sign, series(-1.0 / 2, 1.0 / 24, -1.0 / 720, 1.0 / 40320, -1.0 / 3628800)),
            hn::Xor(sign, x * series(-1.0 / 6, 1.0 / 120, -1.0 / 5040, 1.0 / 362880, -1.0 / 39916800))};
}

struct PhasorVector {
    Phasor x, y, z;
};

/// value + xi along_x + eta along_y
struct LinearWeight {
    Real value, along_x, along_y;
};

struct Moments {
    Phasor even;  // of exp(-j bend (xi^2 - 1/3))
    Real odd;     // of xi, without its factor -j
};

HWY_INLINE Moments moments(Real slope, Real bend) {
    const auto small = hn::Abs(slope) < all(0.25);
    const Real s2 = slope * slope;
    const Real inverse = all(1) / hn::IfThenElse(small, all(1), slope);
    const Phasor wave = unit_phasor(slope);
    const Real exact0 = wave.im * inverse;
    const Real exact1 = (exact0 - wave.re) * inverse;
    const Real j0 = hn::IfThenElse(small, all(1) - s2 * (all(1.0 / 6) - s2 * all(1.0 / 120)), exact0);
    const Real j1 = hn::IfThenElse(small, slope * (all(1.0 / 3) - s2 * all(1.0 / 30)), exact1);
    const Real j2 = hn::IfThenElse(small, s2 * all(1.0 / 15), all(3) * exact1 * inverse - exact0);
    return {{j0 + bend * bend * (all(4.0 / 63) * j2 - all(2.0 / 45) * j0), all(2.0 / 3) * bend * j2}, j1};
}

/// An observer's pattern times `weight`.
struct WeightedPattern {
    const AperturePattern& pattern;
    Vec2 half_size;
    double weight;
    const float* terms;  // of its series
};

// Pieces differ from lane to lane, so each lane is done by itself.
HWY_NOINLINE void pieces_at(const WeightedPattern& source, std::size_t lanes, const float* x, const float* y,
                            float* parts) {
    for (std::size_t lane = 0; lane < lanes; ++lane) {
        const CVec3 value =
            source.weight * source.pattern({x[lane] * source.half_size.x, y[lane] * source.half_size.y});
        for (std::size_t i = 0; const double part : {value.x.real(), value.x.imag(), value.y.real(), value.y.imag(),
                                                     value.z.real(), value.z.imag()})
            parts[i++ * PatchSet::lanes + lane] = static_cast<float>(part);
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
    const float* term = source.terms;
    PhasorVector sum{zero(), zero(), zero()};
    Real along_x = all(1);
    Real before_x = x;  // T_{-1} = T_1 starts the recurrence
    for (int i = 0; i < pattern.nodes(); ++i) {
        Real basis = along_x;
        Real before = along_x * y;
        for (int j = 0; j < pattern.nodes(); ++j, term += 6) {
            sum = {multiply_add(basis, {all(term[0]), all(term[1])}, sum.x),
                   multiply_add(basis, {all(term[2]), all(term[3])}, sum.y),
                   multiply_add(basis, {all(term[4]), all(term[5])}, sum.z)};
            const Real next = hn::MulSub(y + y, basis, before);
            before = basis;
            basis = next;
        }
        const Real next = hn::MulSub(x + x, along_x, before_x);
        before_x = along_x;
        along_x = next;
    }
    return sum;
}

// The share of each patch that the outlines cover, with its first moments.
HWY_INLINE LinearWeight coverage(const std::vector<Outline>& outlines, const float* patch) {
    if (outlines.empty()) return {all(1), all(0), all(0)};
    LinearWeight sum{all(0), all(0), all(0)};
    for (const Outline& outline : outlines) {
        LinearWeight part{all(1), all(0), all(0)};
        Vec2 from = outline.back();
        for (const Vec2 to : outline) {
            const Vec2 inward{from.y - to.y, to.x - from.x};
            const Real reach_x = all(inward.x) * row(patch, PatchSet::half_x);
            const Real reach_y = all(inward.y) * row(patch, PatchSet::half_y);
            const Real inverse = all(1) / (hn::Abs(reach_x) + hn::Abs(reach_y) + all(1e-20));
            const Real depth = all(inward.x) * row(patch, PatchSet::centre_x) +
                               all(inward.y) * row(patch, PatchSet::centre_y) - all(dot(inward, from));
            const Real share = hn::Min(all(1), hn::Max(all(0), all(0.5) + all(0.5) * depth * inverse));
            const Real tilt = all(3) * share * (all(1) - share) * inverse * part.value;
            part = {part.value * share, part.along_x * share + tilt * reach_x, part.along_y * share + tilt * reach_y};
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
            inverse};
}

// Writes the lanes to every `stride`th value.
HWY_INLINE void store(Phasor lanes, std::span<Complex> values, std::size_t stride) {
    std::array<float, PatchSet::lanes> re;
    std::array<float, PatchSet::lanes> im;
    hn::StoreU(lanes.re, Tag(), re.data());
    hn::StoreU(lanes.im, Tag(), im.data());
    for (std::size_t i = 0; i < hn::Lanes(Tag()) && i * stride < values.size(); ++i)
        values[i * stride] = {re[i], im[i]};
}

HWY_INLINE Phasor integrate_orders(const PatchSet& patches, const float* order, const Sight& sight,
                                   std::span<Complex> parts) {
    Phasor sum = zero();
    for (std::size_t i = 0; i < patches.orders(); ++i, order += PatchSet::rows_per_order * PatchSet::lanes) {
        const Phase phase = whole_phase(sight.phase, order);
        const Moments across = moments(phase.slope_x, phase.bend_x);
        const Moments along = moments(phase.slope_y, phase.bend_y);
        const Phasor tilt_x =
            weigh(sight.weights, order, PatchSet::along_x, weigh(sight.weights_x, order, PatchSet::mean));
        const Phasor tilt_y =
            weigh(sight.weights, order, PatchSet::along_y, weigh(sight.weights_y, order, PatchSet::mean));
        Phasor flat = (all(1) - all(1.0 / 18) * phase.twist * phase.twist) * (across.even * along.even);
        flat.im += phase.twist * across.odd * along.odd;
        sum = multiply_add(weigh(sight.weights, order, PatchSet::mean), flat, sum) -
              times_j(multiply_add(tilt_x, across.odd * along.even, tilt_y * (along.odd * across.even)));
    }
    const Real mean_phase = sight.centre_phase + all(1.0 / 3) * (sight.phase.bend_x + sight.phase.bend_y);
    sum = sight.inverse_distance * (sum * unit_phasor(hn::Neg(mean_phase)));
    if (HWY_UNLIKELY(!parts.empty())) store(sum, parts, 1);
    return sum;
}

// Each element radiates as an even rectangle, whose pattern joins the weights.
HWY_INLINE Sight with_element_pattern(Sight sight, const Phase& whole, Vector2<int> block) {
    const Real half_x = all(1.0 / block.x);
    const Real half_y = all(1.0 / block.y);
    const Moments across = moments(whole.slope_x * half_x, all(0));
    const Moments along = moments(whole.slope_y * half_y, all(0));
    const Real value = across.even.re * along.even.re;
    const Real by_slope_x = hn::Neg(across.odd) * along.even.re * half_x;
    const Real by_slope_y = hn::Neg(along.odd) * across.even.re * half_y;
    const Real along_x = all(2) * whole.bend_x * by_slope_x + whole.twist * by_slope_y;
    const Real along_y = all(2) * whole.bend_y * by_slope_y + whole.twist * by_slope_x;
    sight.weights_x = blend(sight.weights_x, value, sight.weights, along_x);
    sight.weights_y = blend(sight.weights_y, value, sight.weights, along_y);
    sight.weights = blend(sight.weights, value, sight.weights, all(0));
    return sight;
}

// Over an element at `place` in a line of `count`.
HWY_INLINE Phasor lag_of_element(Real place, int count, Real slope, Real bend, Real offset) {
    return unit_phasor(hn::Neg(offset + place * slope + (place * place + all(1.0 / (3 * count * count))) * bend));
}

HWY_INLINE Real place_of_element(int index, int count) { return all((2 * index + 1.0) / count - 1); }

// The observer's phase is a factor for each row and one for each column, and its twist a slope of the weights. So an
// element costs only a product for each of its currents.
HWY_INLINE Phasor integrate_block(const PatchSet& patches, const float* order, const Sight& bare,
                                  std::span<Complex> parts) {
    const auto [rows, columns] = patches.block();
    const Sight sight = with_element_pattern(bare, whole_phase(bare.phase, order), patches.block());
    const Phase& phase = sight.phase;
    std::array<Phasor, PatchSet::max_block_side> by_column;
    for (int j = 0; j < columns; ++j)
        by_column[j] = lag_of_element(place_of_element(j, columns), columns, phase.slope_y, phase.bend_y, all(0));

    Phasor sum = zero();
    for (int i = 0; i < rows; ++i) {
        const Real xi = place_of_element(i, rows);
        const Phasor by_row =
            sight.inverse_distance * lag_of_element(xi, rows, phase.slope_x, phase.bend_x, sight.centre_phase);
        const CurrentWeights level = blend(sight.weights, all(1), sight.weights_x, xi);
        const Real turn = hn::Neg(phase.twist) * xi;
        const auto twisted = [&](Phasor weight, Phasor slope)
                                 HWY_ATTR { return multiply_add(turn, times_j(weight), slope); };
        const CurrentWeights tilt{twisted(level.jx, sight.weights_y.jx), twisted(level.jy, sight.weights_y.jy),
                                  twisted(level.mx, sight.weights_y.mx), twisted(level.my, sight.weights_y.my)};
        const int first = PatchSet::mean + i * columns * PatchSet::rows_per_element;
        // The sum of the running sums gives the first moment along the row.
        const auto along_the_row = [&](int current, Phasor weight, Phasor slope) HWY_ATTR {
            Phasor running = zero();
            Phasor summed = zero();
            for (int j = 0, at = first + 2 * current; j < columns; ++j, at += PatchSet::rows_per_element) {
                running = running + by_column[j] * Phasor{row(order, at), row(order, at + 1)};
                summed = summed + running;
            }
            return multiply_add(weight, running,
                                slope * (all(1 + 1.0 / columns) * running - all(2.0 / columns) * summed));
        };
        sum = multiply_add(by_row,
                           along_the_row(0, level.jx, tilt.jx) + along_the_row(1, level.jy, tilt.jy) +
                               along_the_row(2, level.mx, tilt.mx) + along_the_row(3, level.my, tilt.my),
                           sum);
        for (int j = 0; HWY_UNLIKELY(!parts.empty()) && j < columns; ++j) {
            const CurrentWeights own = blend(level, all(1), tilt, place_of_element(j, columns));
            store(by_row * by_column[j] * weigh(own, order, first + j * PatchSet::rows_per_element),
                  parts.subspan(i * columns + j), patches.parts_per_patch());
        }
    }
    return sum;
}

}  // namespace

Complex sum_in_lanes(const PatchSet& patches, const Wave& observer, double weight, std::span<Complex> parts) {
    std::array<float, 6 * AperturePattern::max_nodes * AperturePattern::max_nodes> terms;
    for (float* next = terms.data(); const CVec3& term : observer.pattern.coefficients()) {
        for (const double part :
             {term.x.real(), term.x.imag(), term.y.real(), term.y.imag(), term.z.real(), term.z.imag()})
            *next++ = static_cast<float>(weight * part);
    }
    const WeightedPattern pattern{observer.pattern, patches.size() / 2, weight, terms.data()};
    Phasor sum = zero();
    // The last lanes are padded with patches that carry no current.
    for (int index = 0; index < patches.count(); index += static_cast<int>(hn::Lanes(Tag()))) {
        const float* patch = patches.patch(index);
        const LinearWeight seen = coverage(observer.visible, patch);
        if (hn::AllTrue(Tag(), seen.value == all(0))) continue;
        const Sight sight = sight_of(patches, patch, observer.origin, pattern, seen);
        const float* order = patch + PatchSet::geometry_rows * PatchSet::lanes;
        const std::span<Complex> own =
            parts.empty() ? parts : parts.subspan(static_cast<std::size_t>(index) * patches.parts_per_patch());
        sum = sum + (patches.has_blocks() ? integrate_block(patches, order, sight, own)
                                          : integrate_orders(patches, order, sight, own));
    }
    return {hn::GetLane(hn::SumOfLanes(Tag(), sum.re)), hn::GetLane(hn::SumOfLanes(Tag(), sum.im))};
}

}  // namespace risray::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace risray {

HWY_EXPORT(sum_in_lanes);

Complex sum_patches(const PatchSet& patches, const Wave& observer, double weight, std::span<Complex> parts) {
    return HWY_DYNAMIC_DISPATCH(sum_in_lanes)(patches, observer, weight, parts);
}

}  // namespace risray
#endif
