// The aperture sum on each instruction set, against the processor's peak and against a plain sum over cells.
#include <algorithm>
#include <chrono>
#include <cstdio>

#include "plugin/tile/patch_set.hpp"
#include "plugin/tiles.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "tests/bench/aperture_bench.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace risray::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

// Twelve independent multiply-adds keep the arithmetic units full. Returns the operations done.
double multiply_adds(int rounds, float* sink) {
    const hn::ScalableTag<float> tag;
    hn::Vec<decltype(tag)> sums[12];
    for (int i = 0; i < 12; ++i) sums[i] = hn::Set(tag, sink[0] + static_cast<float>(i));
    const auto factor = hn::Set(tag, 0.5F + sink[0] * 1e-9F);
    for (int round = 0; round < rounds; ++round) {
#pragma GCC unroll 12
        for (auto& sum : sums) sum = hn::MulAdd(sum, factor, factor);
    }
    for (const auto& sum : sums) sink[0] += hn::GetLane(hn::SumOfLanes(tag, sum)) * 1e-9F;
    return 24.0 * rounds * static_cast<double>(hn::Lanes(tag));
}

// The x component of the radiation integral. `cells` has blocks of 16: x, y, then Jx, Jy, My as real and imaginary
// parts.
Complex sum_cells(const std::vector<float>& cells, const Vec3& point, float wavenumber) {
    const hn::CappedTag<float, 16> tag;
    auto re = hn::Zero(tag);
    auto im = hn::Zero(tag);
    const auto z = hn::Set(tag, static_cast<float>(point.z));
    for (std::size_t block = 0; block < cells.size(); block += 128) {
        for (const float* at = &cells[block]; at < &cells[block] + 16; at += hn::Lanes(tag)) {
            const auto dx = hn::Set(tag, static_cast<float>(point.x)) - hn::LoadU(tag, at);
            const auto dy = hn::Set(tag, static_cast<float>(point.y)) - hn::LoadU(tag, at + 16);
            const auto distance = hn::Sqrt(dx * dx + dy * dy + z * z);
            const auto inverse = hn::Set(tag, 1) / distance;
            const auto jx = dx * dx * inverse * inverse - hn::Set(tag, 1);
            const auto jy = dx * dy * inverse * inverse;
            const auto a = inverse * (jx * hn::LoadU(tag, at + 32) + jy * hn::LoadU(tag, at + 64) -
                                      z * inverse * hn::LoadU(tag, at + 96));
            const auto b = inverse * (jx * hn::LoadU(tag, at + 48) + jy * hn::LoadU(tag, at + 80) -
                                      z * inverse * hn::LoadU(tag, at + 112));
            const auto cosine = hn::Cos(tag, hn::Set(tag, wavenumber) * distance);
            const auto sine = hn::Sin(tag, hn::Set(tag, wavenumber) * distance);
            re += a * cosine + b * sine;
            im += b * cosine - a * sine;
        }
    }
    return {hn::GetLane(hn::SumOfLanes(tag, re)), hn::GetLane(hn::SumOfLanes(tag, im))};
}

}  // namespace risray::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace risray {

HWY_EXPORT(multiply_adds);
HWY_EXPORT(sum_cells);

namespace {

const Aperture aperture{{1, 1}, 28e9};
const Vec3 source{0, 0, 10};
const Vec3 beam{0, std::sin(radians(40)), std::cos(radians(40))};
const RationalProfile profile = optimal_profile(Steering::between_angles(0, radians(40)));

double median_seconds(const std::function<void()>& work) {
    std::array<double, 5> times{};
    for (double& time : times) {
        const auto start = std::chrono::steady_clock::now();
        work();
        time = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    }
    std::ranges::sort(times);
    return times[2];
}

std::vector<float> half_wave_cells() {
    const int side = static_cast<int>(std::ceil(2 / aperture.wavelength()));
    const double step = profile.steering.order_step();
    const LocalSolver solver = rational_model(profile)->around({}, {0, 1}, 1);
    std::vector<float> cells((side * side + 15) / 16 * 128);  // NOLINT(bugprone-integer-division)
    for (int i = 0; i < side * side; ++i) {
        const auto [row, column] = std::div(i, side);
        const Vec3 point{(row + 0.5) / side - 0.5, (column + 0.5) / side - 0.5, 0};
        const Vec3 ray = unit(point - source);
        const double distance = length(point - source);
        const CVec3 field =
            lag(aperture.wavenumber() * distance) / (distance * side * side) * across(Vec3{1, 0, 0}, ray);
        const Responses responses = solver.solve(ray.xy());
        const Currents sum =
            order_currents(true, responses[0], ray, field) +
            lag(aperture.wavenumber() * step * point.y) * order_currents(false, responses[1], ray, field);
        for (int at = i / 16 * 128 + i % 16;
             const Complex pair : {Complex{point.x, point.y}, sum.electric.x, sum.electric.y, sum.magnetic.y}) {
            cells[at] = static_cast<float>(pair.real());
            cells[at + 16] = static_cast<float>(pair.imag());
            at += 32;
        }
    }
    return cells;
}

void compare_with_cells() {
    std::vector<Wave> observers;
    for (int i = 0; i < 1000; ++i)
        observers.push_back(
            {(2 + 0.018 * i) * beam + Vec3{0.3 * std::sin(i), 0.3 * std::cos(3 * i), 0}, CVec3{1, 0, 0}});
    const auto lit = paper_tile(aperture, profile)->illuminate({source, CVec3{1, 0, 0}});
    const std::vector<float> cells = half_wave_cells();
    std::vector<Complex> ours(observers.size());
    std::vector<Complex> plain(observers.size());
    const double fast = median_seconds([&] { lit->receive(observers, ours); });
    const double slow = median_seconds([&] {
        for (std::size_t i = 0; i < plain.size(); ++i)
            plain[i] =
                HWY_DYNAMIC_DISPATCH(sum_cells)(cells, observers[i].origin, static_cast<float>(aperture.wavenumber()));
    });
    double error = 0;
    for (std::size_t i = 0; i < ours.size(); ++i) {
        error =
            std::max(error, std::abs(20 * std::log10(std::abs(ours[i] / plain[i]) * 4 * pi / aperture.wavenumber())));
    }
    std::printf("| 1 m tile, 2 to 20 m away, per receiver | %.1f us | %.1f us (cell sum) | %.1fx | within %.3f dB |\n",
                fast * 1e3, slow * 1e3, slow / fast, error);
}

void compare_instruction_sets() {
    // For a patch with two orders, counted by stepping through the AVX-512 loop. A multiply-add is two.
    constexpr double operations = 956;
    PatchSet patches(aperture.size, aperture.wavenumber(), {0, 1}, 1);
    const std::vector<LinearCurrents> currents(2, {{{1, 1}, {1, 1}}});
    for (int i = 0; i < 1024; ++i) patches.add({{i * 1e-4, 0}, {0.01, 0.01}}, {}, {0, {0, 0.5}}, currents);
    for (const auto target : hwy::SupportedAndGeneratedTargets()) {
        hwy::SetSupportedTargetsForTest(target);
        hwy::GetChosenTarget().Update(target);
        float sink = 0;
        double done = 0;
        const double spent = median_seconds([&] { done = HWY_DYNAMIC_DISPATCH(multiply_adds)(2'000'000, &sink); });
        const double each = median_seconds([&] {
                                for (int i = 0; i < 100; ++i)
                                    sink +=
                                        static_cast<float>(patches.received_by({5.0 * beam, CVec3{1, 0, 0}}).real());
                            }) /
                            102'400;
        std::printf("| %s | %.1f ns per patch | %.1f GFLOP/s | peak %.1f | %.0f %% |\n", hwy::TargetName(target),
                    each * 1e9, operations / each / 1e9, done / spent / 1e9, 100 * operations / each / (done / spent));
    }
}

}  // namespace
}  // namespace risray

int main() {
    risray::compare_with_cells();
    risray::compare_instruction_sets();
}
#endif
