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

Rectangle element_of(const Rectangle& patch, Vector2<int> block, int element) {
    const int row = element / block.y;
    return {patch.at((2 * row + 1.0) / block.x - 1, (2 * (element % block.y) + 1.0) / block.y - 1),
            {patch.half.x / block.x, patch.half.y / block.y}};
}

}  // namespace

PatchSet::PatchSet(Vec2 size, double wavenumber, std::vector<int> orders, double scale)
    : size_(size), wavenumber_(wavenumber), orders_(std::move(orders)), scale_(scale) {}

PatchSet PatchSet::of_blocks(Vec2 size, double wavenumber, Vector2<int> block, double scale) {
    PatchSet patches(size, wavenumber, {0}, scale);
    patches.block_ = block;
    return patches;
}

PatchSet::Writer PatchSet::next_patch(const Rectangle& patch) {
    if (count_ % lanes == 0) values_.resize(values_.size() + rows() * lanes);
    Writer writer(&values_[offset(count_++)], patch.half);
    for (const double value : {patch.centre.x, patch.centre.y, patch.half.x, patch.half.y}) writer.put(value);
    return writer;
}

void PatchSet::add(const Rectangle& patch, const AddedPath& from_source, const AddedPath& added,
                   std::span<const LinearCurrents> currents) {
    Writer writer = next_patch(patch);
    for (std::size_t order = 0; order < orders_.size(); ++order) {
        const AddedPath phase = (from_source + added * orders_[order]) * wavenumber_;
        writer.put(phase);
        const Complex factor = patch.area() / (size_.x * size_.y * scale_) * lag(mean_over(phase, patch.half));
        for (const Currents& term : {currents[order].mean, currents[order].along_x, currents[order].along_y})
            writer.put(factor * term);
    }
}

void PatchSet::add_block(const Rectangle& patch, const Vec3& source, std::span<const Currents> currents) {
    Writer writer = next_patch(patch);
    writer.put(AddedPath::from_point(source, patch.centre) * wavenumber_);
    for (int i = 0; i < parts_per_patch(); ++i) {
        const Rectangle element = element_of(patch, block_, i);
        const double phase = wavenumber_ * mean_over(AddedPath::from_point(source, element.centre), element.half);
        writer.put(element.area() / (size_.x * size_.y * scale_) * lag(phase) * currents[i]);
    }
}

Vec2 PatchSet::centre_of_part(int part) const {
    const float* own = patch(part / parts_per_patch());
    const Rectangle whole{{own[centre_x * lanes], own[centre_y * lanes]}, {own[half_x * lanes], own[half_y * lanes]}};
    return element_of(whole, block_, part % parts_per_patch()).centre;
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
