#include "plugin/tile/patch_sum.hpp"

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "plugin/tile/patch_sum.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include <hwy/highway.h>

#include "plugin/tile/retraced_integral-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace risray::HWY_NAMESPACE {

Complex sum_in_lanes(const PatchSet& patches, const Wave& observer, double weight, const RetracedCurrents* retraced) {
    const WeightedPattern pattern(observer.pattern, patches.size(), weight);
    Phasor sum = zero();
    // The last lanes are padded with patches that carry no current.
    for (int index = 0; index < patches.count(); index += static_cast<int>(hn::Lanes(Tag()))) {
        const float* patch = patches.patch(index);
        const LinearWeight seen =
            coverage(observer.visible, row(patch, PatchSet::centre_x), row(patch, PatchSet::centre_y),
                     row(patch, PatchSet::half_x), row(patch, PatchSet::half_y));
        if (hn::AllTrue(Tag(), seen.value == all(0))) continue;
        const Sight sight = sight_of(patches, patch, observer.origin, pattern, seen);
        sum = sum + (HWY_UNLIKELY(retraced != nullptr) ? integrate_backwards(patches, patch, sight, *retraced)
                                                       : integrate_orders(patches, patch, sight));
    }
    return sum_of_lanes(sum);
}

}  // namespace risray::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace risray {

HWY_EXPORT(sum_in_lanes);

Complex sum_patches(const PatchSet& patches, const Wave& observer, double weight, const RetracedCurrents* retraced) {
    return HWY_DYNAMIC_DISPATCH(sum_in_lanes)(patches, observer, weight, retraced);
}

}  // namespace risray
#endif
