// On a patch the phase is p xi + q eta + alpha xi^2 + beta eta^2 + gamma xi eta. The linear part is integrated
// exactly, and the rest as a short Legendre series: the mean of P_l(xi) exp(-j p xi) is (-j)^l j_l(p).
#if defined(RISRAY_PATCH_INTEGRAL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef RISRAY_PATCH_INTEGRAL_INL
#undef RISRAY_PATCH_INTEGRAL_INL
#else
#define RISRAY_PATCH_INTEGRAL_INL
#endif

#include "plugin/tile/sight-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace risray::HWY_NAMESPACE {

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

HWY_INLINE Phasor integrate_orders(const PatchSet& patches, const float* patch, const Sight& sight) {
    const float* order = patch + PatchSet::geometry_rows * PatchSet::lanes;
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
    return sight.inverse_distance * (sum * unit_phasor(hn::Neg(mean_phase)));
}

}  // namespace risray::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
