#include "plugin/tile/patch_set.hpp"

#include <algorithm>

#include "plugin/tile/patch_sum.hpp"

namespace risray {

PatchSet::PatchSet(Vec2 size, double wavenumber, std::vector<int> orders, double scale)
    : size_(size), wavenumber_(wavenumber), orders_(std::move(orders)), scale_(scale) {}

void PatchSet::add(const Rectangle& patch, const AddedPath& from_source, const AddedPath& added,
                   std::span<const LinearCurrents> currents) {
    if (count_ % lanes == 0) values_.resize(values_.size() + rows() * lanes);
    float* next = &values_[offset(count_++)];
    const auto put = [&](double value) {
        *next = static_cast<float>(value);
        next += lanes;
    };

    const auto [x, y] = patch.half;
    for (const double value : {patch.centre.x, patch.centre.y, x, y}) put(value);
    for (std::size_t order = 0; order < orders_.size(); ++order) {
        const AddedPath phase = (from_source + added * orders_[order]) * wavenumber_;
        const Vec2 bend{phase.xx * x * x / 2, phase.yy * y * y / 2};
        for (const double value : {phase.slope.x * x, phase.slope.y * y, bend.x, bend.y, phase.xy * x * y}) put(value);
        const Complex factor = patch.area() / (size_.x * size_.y * scale_) * lag(phase.value + (bend.x + bend.y) / 3);
        for (const Currents& term : {currents[order].mean, currents[order].along_x, currents[order].along_y}) {
            const auto [electric, magnetic] = factor * term;
            for (const Complex value : {electric.x, electric.y, magnetic.x, magnetic.y}) {
                put(value.real());
                put(value.imag());
            }
        }
    }
}

Complex PatchSet::received_by(const Wave& observer, std::span<Complex> parts) const {
    // The sum runs in single precision, so the pattern's size and the common phase are taken out of it.
    const double peak = observer.pattern.peak();
    if (peak == 0 || count_ == 0) return 0;
    const double gain = wavenumber_ / (4 * pi) * size_.x * size_.y * scale_ * peak;
    const Complex common = imaginary_unit * gain * lag(wavenumber_ * length(observer.origin));
    const Complex sum = sum_patches(*this, observer, 1 / peak, parts);
    for (Complex& part : parts) part *= common;
    return common * sum;
}

}  // namespace risray
