#include "plugin/tile/patch_set.hpp"

#include <algorithm>

#include "plugin/tile/patch_sum.hpp"

namespace risray {

PatchSet::PatchSet(Vec2 size, double wavenumber, const Vec3& source, std::vector<Vec2> shifts, double scale)
    : size_(size), wavenumber_(wavenumber), source_(source), shifts_(std::move(shifts)), scale_(scale) {}

void PatchSet::add(const Rectangle& patch, std::span<const LinearCurrents> currents) {
    if (count_ % lanes == 0) values_.resize(values_.size() + rows() * lanes);
    float* next = &values_[offset(count_++)];
    const auto put = [&](double value) {
        *next = static_cast<float>(value);
        next += lanes;
    };

    const Vec3 ray = Vec3{patch.centre.x, patch.centre.y, 0} - source_;
    const double distance = length(ray);
    const Vec2 cosines = ray.xy() / distance;
    const Vec2 half = patch.half;
    const double curvature = wavenumber_ / distance;
    for (const double value :
         {patch.centre.x, patch.centre.y, half.x, half.y, wavenumber_ * cosines.x * half.x,
          wavenumber_ * cosines.y * half.y, curvature / 2 * (1 - square(cosines.x)) * square(half.x),
          curvature / 2 * (1 - square(cosines.y)) * square(half.y),
          -curvature * cosines.x * cosines.y * half.x * half.y}) {
        put(value);
    }

    for (std::size_t order = 0; order < shifts_.size(); ++order) {
        const Complex factor = patch.area() / (size_.x * size_.y * scale_) *
                               lag(wavenumber_ * (distance + dot(shifts_[order], patch.centre)));
        for (const Currents& term : {currents[order].mean, currents[order].along_x, currents[order].along_y}) {
            const auto [electric, magnetic] = factor * term;
            for (const Complex value : {electric.x, electric.y, magnetic.x, magnetic.y}) {
                put(value.real());
                put(value.imag());
            }
        }
    }
}

Complex PatchSet::received_by(const Wave& observer) const {
    // The sum runs in single precision, so the pattern's size and the common phase are taken out of it.
    double peak = 0;
    for (const CVec3& term : observer.pattern.coefficients()) peak = std::max(peak, squared_norm(term));
    if (peak == 0 || count_ == 0) return 0;
    peak = std::sqrt(peak);
    const double gain = wavenumber_ / (4 * pi) * size_.x * size_.y * scale_ * peak;
    return imaginary_unit * gain * lag(wavenumber_ * length(observer.origin)) * sum_patches(*this, observer, 1 / peak);
}

}  // namespace risray
