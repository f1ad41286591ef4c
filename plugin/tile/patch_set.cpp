#include "plugin/tile/patch_set.hpp"

#include <algorithm>

#include "plugin/tile/patch_sum.hpp"

namespace risray {

/// Fills the rows of one patch, in order.
class PatchSet::Writer {
public:
    Writer(float* first, Vec2 half) : next_(first), half_(half) {}

    void put(double value) {
        *next_ = static_cast<float>(value);
        next_ += lanes;
    }

    void put(const AddedPath& phase) {
        const auto [x, y] = half_;
        for (const double value :
             {phase.slope.x * x, phase.slope.y * y, phase.xx * x * x / 2, phase.yy * y * y / 2, phase.xy * x * y})
            put(value);
    }

    void put(const Currents& currents) {
        for (const Complex value :
             {currents.electric.x, currents.electric.y, currents.magnetic.x, currents.magnetic.y}) {
            put(value.real());
            put(value.imag());
        }
    }

private:
    float* next_;
    Vec2 half_;
};

namespace {

double mean_over(const AddedPath& phase, Vec2 half) {
    return phase.value + (phase.xx * square(half.x) + phase.yy * square(half.y)) / 6;
}

}  // namespace

PatchSet::PatchSet(Vec2 size, double wavenumber, std::vector<int> orders, double scale)
    : size_(size), wavenumber_(wavenumber), orders_(std::move(orders)), scale_(scale) {}

void PatchSet::add(const Rectangle& patch, const AddedPath& from_source, const AddedPath& added,
                   std::span<const LinearCurrents> currents) {
    if (count_ % lanes == 0) values_.resize(values_.size() + rows() * lanes);
    Writer writer(&values_[offset(count_++)], patch.half);
    for (const double value : {patch.centre.x, patch.centre.y, patch.half.x, patch.half.y}) writer.put(value);
    for (std::size_t order = 0; order < orders_.size(); ++order) {
        const AddedPath phase = (from_source + added * orders_[order]) * wavenumber_;
        writer.put(phase);
        const Complex factor = patch.area() / (size_.x * size_.y * scale_) * lag(mean_over(phase, patch.half));
        for (const Currents& term : {currents[order].mean, currents[order].along_x, currents[order].along_y})
            writer.put(factor * term);
    }
}

Complex PatchSet::received_by(const Wave& observer, const RetracedCurrents* retraced) const {
    // The sum runs in single precision, so the pattern's size and the common phase are taken out of it.
    const double peak = observer.pattern.peak();
    if (peak == 0 || count_ == 0) return 0;
    const double gain = wavenumber_ / (4 * pi) * size_.x * size_.y * scale_ * peak;
    return imaginary_unit * gain * lag(wavenumber_ * length(observer.origin)) *
           sum_patches(*this, observer, 1 / peak, retraced);
}

}  // namespace risray
