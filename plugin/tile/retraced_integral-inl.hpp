// The integral over a patch when the observer's wave, and not the source's, sets the surface's response.
#if defined(RISRAY_RETRACED_INTEGRAL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef RISRAY_RETRACED_INTEGRAL_INL
#undef RISRAY_RETRACED_INTEGRAL_INL
#else
#define RISRAY_RETRACED_INTEGRAL_INL
#endif

#include "plugin/tile/patch_integral-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace risray::HWY_NAMESPACE {

using MapInLanes = std::array<Phasor, 8>;

/// A node's part in the bilinear interpolation along one axis, across a patch. Places count nodes.
struct Hats {
    Real centre, half;
    int nodes;

    HWY_INLINE int first() const {
        return std::max(static_cast<int>(hn::GetLane(hn::MinOfLanes(Tag(), centre - half))), 0);
    }
    HWY_INLINE int last() const {
        return std::min(static_cast<int>(hn::GetLane(hn::MaxOfLanes(Tag(), centre + half))) + 1, nodes - 1);
    }

    /// Its mean and its slope, by the two-point Gauss rule.
    HWY_INLINE std::pair<Real, Real> operator()(int node) const {
        const auto at = [&](double place) HWY_ATTR {
            return hn::Max(all(0), all(1) - hn::Abs(hn::MulAdd(all(place), half, centre) - all(node)));
        };
        return {all(0.5) * (at(0.57735) + at(-0.57735)), all(0.86603) * (at(0.57735) - at(-0.57735))};
    }
};

// Its mean, and its slopes along x and y.
HWY_INLINE std::array<MapInLanes, 3> map_on_patches(const std::vector<RetracedCurrents::Map>& maps, const Hats& x,
                                                    const Hats& y) {
    std::array<MapInLanes, 3> sums;
    for (MapInLanes& sum : sums) sum.fill(zero());
    for (int i = x.first(), last_i = x.last(), first_j = y.first(), last_j = y.last(); i <= last_i; ++i) {
        const auto [mean_x, slope_x] = x(i);
        for (int j = first_j; j <= last_j; ++j) {
            const auto [mean_y, slope_y] = y(j);
            const std::array weights{mean_x * mean_y, slope_x * mean_y, mean_x * slope_y};
            const RetracedCurrents::Map& own = maps[i * x.nodes + j];
            for (std::size_t part = 0; part < MapInLanes().size(); ++part) {
                const Phasor value{hn::Set(Tag(), own[2 * part]), hn::Set(Tag(), own[2 * part + 1])};
#pragma GCC unroll 3
                for (std::size_t k = 0; k < sums.size(); ++k)
                    sums[k][part] = multiply_add(weights[k], value, sums[k][part]);
            }
        }
    }
    return sums;
}

// An observer's weights on J are minus its wave's E_t, and those on M are its eta H_t.
HWY_INLINE CurrentWeights currents_under(const CurrentWeights& wave, const MapInLanes& map) {
    const Phasor x = zero() - wave.jx - wave.my;
    const Phasor y = wave.mx - wave.jy;
    return {multiply_add(map[0], x, map[4] * y), multiply_add(map[1], x, map[5] * y),
            multiply_add(map[2], x, map[6] * y), multiply_add(map[3], x, map[7] * y)};
}

// The observer's currents take the place of its weights, order by order.
inline Phasor integrate_backwards(const PatchSet& patches, const float* patch, const Sight& sight,
                                  const RetracedCurrents& retraced) {
    const Real x = row(patch, PatchSet::centre_x);
    const Real y = row(patch, PatchSet::centre_y);
    const Real half_x = row(patch, PatchSet::half_x);
    const Real half_y = row(patch, PatchSet::half_y);
    const auto hats = [&](Real place, Real half, double side) HWY_ATTR {
        const double per_metre = (retraced.nodes - 1) / side;
        return Hats{(place + all(side / 2)) * all(per_metre), half * all(per_metre), retraced.nodes};
    };
    Phasor sum = zero();
    for (const auto& [order, maps] : retraced.by_order) {
        const Vec2 shift = order * retraced.shift;
        const Real u = all(shift.x) - sight.u;
        const Real v = all(shift.y) - sight.v;
        // The order propagates where 1 - u^2 - v^2 is positive.
        const Real radial = u * sight.u + v * sight.v;
        const Real twice = all(2) * sight.inverse_distance;
        const LinearWeight leaves = positive_share(all(1) - u * u - v * v, twice * half_x * (radial * sight.u - u),
                                                   twice * half_y * (radial * sight.v - v));
        if (hn::AllTrue(Tag(), leaves.value == all(0))) continue;
        const std::array maps_here =
            map_on_patches(maps, hats(x, half_x, patches.size().x), hats(y, half_y, patches.size().y));
        const Vec2 rate = patches.wavenumber() * shift;
        Sight own = sight;
        const CurrentWeights mean = currents_under(sight.weights, maps_here[0]);
        const auto slope = [&](const CurrentWeights& of_the_wave, const MapInLanes& of_the_map, Real of_the_share)
                               HWY_ATTR {
                                   return blend(blend(currents_under(of_the_wave, maps_here[0]), all(1),
                                                      currents_under(sight.weights, of_the_map), all(1)),
                                                leaves.value, mean, of_the_share);
                               };
        own.weights = blend(mean, leaves.value, mean, all(0));
        own.weights_x = slope(sight.weights_x, maps_here[1], leaves.along_x);
        own.weights_y = slope(sight.weights_y, maps_here[2], leaves.along_y);
        own.phase.slope_x += all(rate.x) * half_x;
        own.phase.slope_y += all(rate.y) * half_y;
        own.centre_phase += all(rate.x) * x + all(rate.y) * y +
                            all(std::remainder(order * patches.wavenumber() * retraced.offset, 2 * pi));
        sum = sum + integrate_orders(patches, patch, own);
    }
    return sum;
}

}  // namespace risray::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
