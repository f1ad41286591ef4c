// Counter-based random numbers. They depend on nothing but a ray's number, so threads, ranks and variants share them.
#pragma once

#include "scene/paths/leg.hpp"

namespace risray {

class RandomStream {
public:
    explicit RandomStream(StepsKey seed = {}) : seed_(seed) {}

    /// In [0, 1).
    double uniform() { return static_cast<double>(next() >> 11U) * 0x1p-53; }
    float uniform_float() { return static_cast<float>(static_cast<int>(next() >> 40U)) * 0x1p-24F; }

private:
    std::uint64_t next() { return seed_.then(++count_).hash; }

    StepsKey seed_;
    std::uint64_t count_ = 0;
};

/// Systematic sampling: whole numbers with the means that are asked for, whose sum is as steady as can be.
class Rounding {
public:
    explicit Rounding(RandomStream& random) : next_(random.uniform_float()) {}

    /// For a mean of at most 1.
    bool passes(float chance) {
        next_ -= chance;
        const bool is_due = next_ < 0;
        next_ += is_due ? 1 : 0;
        return is_due;
    }

    /// Calls `draw(i)` as often as `means[i]` says. `sum` is theirs.
    template <std::size_t count, class Draw>
    void draw_from(const std::array<float, count>& means, float sum, Draw draw) {
        float end = means[0];
        for (Index i = 0; next_ < sum; ++next_) {
            while (end <= next_ && i + 1 < count) end += means[++i];
            if (means[i] > 0) draw(i);
        }
        next_ -= sum;
    }

private:
    float next_;  // how much more it takes until a draw
};

/// What rays are launched for. Each purpose has its own numbers.
enum class Purpose : std::uint8_t { from_a_transmitter, towards_a_tile, from_a_tile };

/// Rays that cover the unit square evenly, as a golden-ratio lattice with a random shift. Batches are independent, so
/// their spread measures the error.
class Batch {
public:
    Batch(Purpose purpose, std::size_t number, std::size_t size)
        : seed_(StepsKey().then(static_cast<unsigned>(purpose)).then(number)), size_(size) {
        RandomStream random(seed_.then(size));
        shift_ = {random.uniform(), random.uniform()};
    }

    std::size_t size() const { return size_; }

    Vec2 place(std::size_t ray) const {
        const double y = static_cast<double>(ray) * std::numbers::phi + shift_.y;
        return {(static_cast<double>(ray) + shift_.x) / static_cast<double>(size_), y - std::floor(y)};
    }

    RandomStream random(std::size_t ray) const { return RandomStream(seed_.then(ray)); }

private:
    StepsKey seed_;
    std::size_t size_;
    Vec2 shift_;
};

/// Equal areas of the unit square give equal solid angles. Its x is the height.
inline Vec3 uniform_direction(Vec2 place) {
    const double z = 2 * place.x - 1;
    const double sine = std::sqrt(1 - z * z);
    return {sine * std::cos(2 * pi * place.y), sine * std::sin(2 * pi * place.y), z};
}

/// Point `index` of `count` that cover the unit sphere evenly.
inline Vec3 spiral_direction(int index, int count) {
    return uniform_direction({1 - (index + 0.5) / count, std::numbers::phi * index});
}

/// Lambert's law about +z, from a place in the unit square.
inline Vec3 lambertian_direction(Vec2 place) {
    const double sine = std::sqrt(place.x);
    return {sine * std::cos(2 * pi * place.y), sine * std::sin(2 * pi * place.y), std::sqrt(1 - place.x)};
}

}  // namespace risray
