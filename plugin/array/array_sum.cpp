#include "plugin/array/array_sum.hpp"

#include <utility>

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "plugin/array/array_sum.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include <hwy/highway.h>

#include "plugin/tile/sight-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace risray::HWY_NAMESPACE {
namespace {

using Series = std::array<PhasorVector, AperturePattern::max_nodes>;

// The pattern's series in x, for columns at `y` between -1 and 1.
HWY_INLINE void collapse_columns(const WeightedPattern& source, Real y, Series& series) {
    const float* term = source.terms.data();
    for (int i = 0; i < source.pattern.nodes(); ++i) {
        series[i] = {zero(), zero(), zero()};
        add_series_along_y(all(1), y, source.pattern.nodes(), term, series[i]);
    }
}

template <bool has_three>
HWY_INLINE PhasorVector series_at(const Series& series, int nodes, float x) {
    PhasorVector sum = series[0];
    float basis = x;
    float before = 1;
    for (int i = 1; i < nodes; ++i) {
        const Real factor = hn::Set(Tag(), basis);
        sum.x = multiply_add(factor, series[i].x, sum.x);
        sum.y = multiply_add(factor, series[i].y, sum.y);
        if constexpr (has_three) sum.z = multiply_add(factor, series[i].z, sum.z);
        before = std::exchange(basis, 2 * x * basis - before);
    }
    return sum;
}

// Each lane takes a column. Those beyond the last repeat it.
template <bool has_three, class Visit>
HWY_INLINE void for_each_term(const AntennaGrid& grid, const Wave& wave, double weight, const Visit& visit) {
    const WeightedPattern pattern(wave.pattern, grid.size(), weight);
    const Vec3& origin = wave.origin;
    const Real centre_distance = all(length(origin));
    const Real k = all(grid.wavenumber);
    Series series;
    for (int column = 0; column < grid.columns; column += static_cast<int>(hn::Lanes(Tag()))) {
        const Real place = hn::Min(hn::Iota(Tag(), static_cast<float>(column)), all(grid.columns - 1));
        const Real y = (place + all(0.5 - grid.columns / 2.0)) * all(grid.pitch.y);
        const Real unit_y = y * all(2 / grid.size().y);
        const Real dy = all(origin.y) - y;
        const Real squared_in_y = hn::MulAdd(dy, dy, all(square(origin.z)));
        const Real nearer_in_y = y * (dy + all(origin.y));
        collapse_columns(pattern, unit_y, series);
        for (int row = 0; row < grid.rows; ++row) {
            const double x = grid.x(row);
            const auto unit_x = static_cast<float>(x / pattern.half_size.x);
            // R0 - R without the cancellation that would cost single precision its phase.
            const Real distance = hn::Sqrt(squared_in_y + all(square(origin.x - x)));
            Phasor phase = unit_phasor(k * (nearer_in_y + all(x * (2 * origin.x - x))) / (distance + centre_distance));
            if (!wave.visible.empty())
                phase = coverage(wave.visible, all(x), y, all(grid.pitch.x / 2), all(grid.pitch.y / 2)).value * phase;
            visit(row, column, phase,
                  HWY_UNLIKELY(wave.pattern.is_piecewise())
                      ? pattern_at(pattern, all(unit_x), unit_y)
                      : series_at<has_three>(series, wave.pattern.nodes(), unit_x));
        }
    }
}

template <bool has_three>
Complex sum_channels(const AntennaGrid& grid, const Wave& wave, double weight, const PackedWaves& waves) {
    Phasor sum = zero();
    const std::size_t plane = waves.plane();
    const auto add = [&](int row, int column, Phasor phase, const PhasorVector& pattern) HWY_ATTR {
        const auto channel = [&, first = waves.at(row, column)](std::size_t number) HWY_ATTR {
            return Phasor{hn::LoadU(Tag(), first + 2 * number * plane),
                          hn::LoadU(Tag(), first + (2 * number + 1) * plane)};
        };
        Phasor own = multiply_add(pattern.x, channel(0), pattern.y * channel(1));
        if constexpr (has_three) own = multiply_add(pattern.z, channel(2), own);
        sum = multiply_add(phase, own, sum);
    };
    for_each_term<has_three>(grid, wave, weight, add);
    return sum_of_lanes(sum);
}

}  // namespace

void sample_in_lanes(const AntennaGrid& grid, const Wave& wave, double weight, PackedWaves& terms) {
    const auto store = [&](int row, int column, Phasor phase, const PhasorVector& pattern) HWY_ATTR {
        const std::array channels{phase * pattern.x, phase * pattern.y, phase * pattern.z};
        for (std::size_t i = 0; i < static_cast<std::size_t>(terms.channels()); ++i) {
            hn::StoreU(channels[i].re, Tag(), terms.at(row, column) + 2 * i * terms.plane());
            hn::StoreU(channels[i].im, Tag(), terms.at(row, column) + (2 * i + 1) * terms.plane());
        }
    };
    for_each_term<true>(grid, wave, weight, store);
}

Complex sum_terms_in_lanes(const AntennaGrid& grid, const Wave& wave, double weight, const PackedWaves& waves) {
    return (waves.channels() == 3 ? sum_channels<true> : sum_channels<false>)(grid, wave, weight, waves);
}

}  // namespace risray::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace risray {

HWY_EXPORT(sample_in_lanes);
HWY_EXPORT(sum_terms_in_lanes);

void sample_terms(const AntennaGrid& grid, const Wave& wave, double weight, PackedWaves& terms) {
    HWY_DYNAMIC_DISPATCH(sample_in_lanes)(grid, wave, weight, terms);
}

Complex sum_terms(const AntennaGrid& grid, const Wave& wave, double weight, const PackedWaves& waves) {
    return HWY_DYNAMIC_DISPATCH(sum_terms_in_lanes)(grid, wave, weight, waves);
}

}  // namespace risray
#endif
