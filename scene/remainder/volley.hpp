// Random numbers that depend on nothing but a ray's number, so that threads, ranks and variants share them.
#pragma once

#include <utility>

#include "scene/paths/leg.hpp"

namespace risray {

class Dice {
public:
    explicit Dice(StepsKey seed) : seed_(seed) {}

    /// In [0, 1).
    double roll() { return static_cast<double>(seed_.then(++rolls_).hash >> 11U) * 0x1p-53; }

private:
    StepsKey seed_;
    std::uint64_t rolls_ = 0;
};

/// What rays are launched for. Each purpose has its own numbers.
enum class Purpose : std::uint8_t { scouting, from_a_transmitter, towards_a_tile, from_a_tile };

/// A series of volleys of one size, which is a Fibonacci number.
class Volleys {
public:
    static constexpr int full_size = 2584;

    /// Several `sharers` have about a full volley between them, but no fewer than 144 rays each.
    explicit Volleys(Purpose purpose, std::size_t sharers = 1) : purpose_(purpose) {
        constexpr int least_size = 144;
        while (size_ > least_size && size_ * sharers > full_size) size_ = std::exchange(step_, size_ - step_);
    }

    Purpose purpose() const { return purpose_; }
    int size() const { return size_; }
    /// The Fibonacci number before the size.
    int step() const { return step_; }

private:
    Purpose purpose_;
    int size_ = full_size;
    int step_ = 1597;
};

/// Rays that cover the unit square evenly, as a Fibonacci lattice with a random shift. Volleys are independent, so
/// their spread measures the error.
class Volley {
public:
    Volley(const Volleys& series, std::size_t number)
        : series_(series), seed_(StepsKey().then(static_cast<unsigned>(series.purpose())).then(number)) {
        Dice dice(seed_.then(size()));
        shift_ = {dice.roll(), dice.roll()};
    }

    int size() const { return series_.size(); }

    Vec2 place(int ray) const {
        const double y = static_cast<double>(ray * series_.step() % size()) / size() + shift_.y;
        return {(ray + shift_.x) / size(), y - std::floor(y)};
    }

    Dice dice(int ray) const { return Dice(seed_.then(ray)); }

private:
    Volleys series_;
    StepsKey seed_;
    Vec2 shift_;
};

/// Point `index` of `count` that cover the unit sphere evenly.
inline Vec3 spiral_direction(int index, int count) {
    const double z = 1 - (2 * index + 1.0) / count;
    const double turn = 2 * pi * std::numbers::phi * index;
    return {std::sqrt(1 - z * z) * std::cos(turn), std::sqrt(1 - z * z) * std::sin(turn), z};
}

/// Lambert's law about +z, from a place in the unit square.
inline Vec3 lambertian_direction(Vec2 place) {
    const double sine = std::sqrt(place.x);
    return {sine * std::cos(2 * pi * place.y), sine * std::sin(2 * pi * place.y), std::sqrt(1 - place.x)};
}

}  // namespace risray
