// On a patch the phase is p xi + q eta + alpha xi^2 + beta eta^2 + gamma xi eta. The linear part is integrated
// exactly, and the rest as a short Legendre series: the mean of P_l(xi) exp(-j p xi) is (-j)^l j_l(p).
#include "plugin/tile/patch_sum.hpp"

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "plugin/tile/patch_sum.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include <hwy/highway.h>

#include "plugin/tile/sight-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace risray::HWY_NAMESPACE {
namespace {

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
