// Complex arithmetic in single precision, with a patch in each lane.
// Highway includes it once for each instruction set, so its guard toggles.
#if defined(RISRAY_LANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef RISRAY_LANES_INL
#undef RISRAY_LANES_INL
#else
#define RISRAY_LANES_INL
#endif

#include <hwy/highway.h>

#include "plugin/tile/patch_set.hpp"

HWY_BEFORE_NAMESPACE();
namespace risray::HWY_NAMESPACE {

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
HWY_INLINE Complex sum_of_lanes(Phasor a) {
    return {hn::GetLane(hn::SumOfLanes(Tag(), a.re)), hn::GetLane(hn::SumOfLanes(Tag(), a.im))};
}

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

}  // namespace risray::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
