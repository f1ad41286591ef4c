#include "scene/tallies/probe_rows.hpp"

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "scene/tallies/probe_rows.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace risray::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using RowTag = hn::CappedTag<float, row_width>;

HWY_INLINE auto each(float value) { return hn::Set(RowTag(), value); }

// False if none of these lanes is passed.
HWY_INLINE bool pass_lanes(std::span<const FloatRow> rows, std::size_t lane, const Track& track, Passage& passage) {
    const RowTag tag;
    const auto row = [&](std::size_t number) { return hn::Load(tag, &rows[number][lane]); };
    const auto x = row(centre_x) - each(track.from.x);
    const auto y = row(centre_y) - each(track.from.y);
    const auto z = row(centre_z) - each(track.from.z);
    const auto dx = each(track.direction.x);
    const auto dy = each(track.direction.y);
    const auto dz = each(track.direction.z);
    const auto nearest = x * dx + y * dy + z * dz;
    const auto miss_x = x - nearest * dx;
    const auto miss_y = y - nearest * dy;
    const auto miss_z = z - nearest * dz;
    const auto squared_miss = miss_x * miss_x + miss_y * miss_y + miss_z * miss_z;
    const auto half = hn::Sqrt(hn::ZeroIfNegative(row(squared_radius) - squared_miss));
    // From here on, distances count from the nearest point.
    auto from = hn::Max(each(track.start) - nearest, hn::Neg(half));
    auto to = hn::Min(each(track.end) - nearest, half);
    for (std::size_t plane = first_plane; plane < rows.size() && !hn::AllFalse(tag, from < to); plane += 4) {
        const auto rate = row(plane) * dx + row(plane + 1) * dy + row(plane + 2) * dz + each(1e-18F);
        const auto cut =
            (row(plane) * miss_x + row(plane + 1) * miss_y + row(plane + 2) * miss_z + row(plane + 3)) / rate;
        from = hn::IfThenElse(rate > each(0), hn::Max(from, cut), from);
        to = hn::IfThenElse(rate > each(0), to, hn::Min(to, cut));
    }
    const auto is_passed = from < to;
    if (hn::Lanes(tag) == row_width && hn::AllFalse(tag, is_passed)) return false;
    const auto inner_half = hn::Sqrt(hn::ZeroIfNegative(each(0.25F) * row(squared_radius) - squared_miss));
    const auto inner = hn::ZeroIfNegative(hn::Min(to, inner_half) - hn::Max(from, hn::Neg(inner_half)));
    hn::Store(hn::IfThenElseZero(is_passed, (to - from) * row(per_volume)), tag, &passage.density[lane]);
    hn::Store(hn::IfThenElseZero(is_passed, inner * row(per_inner_volume)), tag, &passage.inner_density[lane]);
    hn::Store(hn::IfThenElseZero(is_passed, nearest + each(0.5F) * (from + to)), tag, &passage.distance[lane]);
    return !hn::AllFalse(tag, is_passed);
}

std::size_t pass_in_lanes(const FloatRow* rows, const Index* starts, std::span<const Index> blocks, const Track& track,
                          Passage* passages) {
    std::size_t count = 0;
    for (const Index block : blocks) {
        bool is_passed = false;
        for (std::size_t lane = 0; lane < row_width; lane += hn::Lanes(RowTag()))
            is_passed |= pass_lanes({rows + starts[block], rows + starts[block + 1]}, lane, track, passages[count]);
        passages[count].block = block;
        count += is_passed ? 1 : 0;
    }
    return count;
}

void credit_in_lanes(const Passage& passage, const BlockGains& gains, float travelled, BlockSums& sums) {
    for (std::size_t lane = 0; lane < row_width; lane += hn::Lanes(RowTag())) {
        const auto of = [&](const FloatRow& row) { return hn::Load(RowTag(), &row[lane]); };
        const auto add = [&](FloatRow& sum, auto more) { hn::Store(of(sum) + more, RowTag(), &sum[lane]); };
        const auto power = of(gains.whole) * of(passage.density);
        const auto length = each(travelled) + of(passage.distance);
        add(sums.power, power);
        add(sums.inner, of(gains.whole) * of(passage.inner_density));
        add(sums.second_port, of(gains.second_port) * of(passage.density));
        add(sums.length_moment, power * length);
        add(sums.square_moment, power * length * length);
    }
}

float respond_in_lanes(std::span<const Passage> passages, float gain, const FloatRow* levels, const FloatRow* stakes,
                       float launches) {
    const RowTag tag;
    auto sum = each(0);
    for (const Passage& passage : passages) {
        for (std::size_t lane = 0; lane < row_width; lane += hn::Lanes(tag)) {
            const auto power = each(gain) * hn::Load(tag, &passage.density[lane]);
            const auto response = hn::Load(tag, &stakes[passage.block][lane]) * power /
                                  (hn::Load(tag, &levels[passage.block][lane]) + power * each(1 / launches));
            sum += response * response;
        }
    }
    return std::sqrt(hn::GetLane(hn::SumOfLanes(tag, sum)));
}

}  // namespace risray::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace risray {

HWY_EXPORT(pass_in_lanes);
HWY_EXPORT(credit_in_lanes);
HWY_EXPORT(respond_in_lanes);

std::size_t pass_blocks(const FloatRow* rows, const Index* starts, std::span<const Index> blocks, const Track& track,
                        Passage* passages) {
    return HWY_DYNAMIC_DISPATCH(pass_in_lanes)(rows, starts, blocks, track, passages);
}

void credit(const Passage& passage, const BlockGains& gains, float travelled, BlockSums& sums) {
    HWY_DYNAMIC_DISPATCH(credit_in_lanes)(passage, gains, travelled, sums);
}

float response_to(std::span<const Passage> passages, float gain, const FloatRow* levels, const FloatRow* stakes,
                  float launches) {
    return HWY_DYNAMIC_DISPATCH(respond_in_lanes)(passages, gain, levels, stakes, launches);
}

}  // namespace risray
#endif
