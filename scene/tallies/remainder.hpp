#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

#include "scene/description/propagation.hpp"

namespace risray {

/// The error to aim for, as a share of a power.
inline double relative_tolerance(const Propagation& propagation) {
    return propagation.tolerance_db * std::numbers::ln10 / 10;
}

/// What launched rays bring to one receiver: every path that is not exact. Powers are gains.
struct Remainder {
    double power = 0;
    double second_port = 0;    ///< the part of it that a second port gets
    double length_moment = 0;  ///< the sum of power times length
    double square_moment = 0;  ///< and times its square
    double noise = 0;          ///< the error from having only so many rays, at 95 %
    double blur = 0;           ///< the error from taking the mean over a ball, at 95 %

    /// The power of the edges' terms that should add to exact paths as fields. Rays have no phase, so it is an error.
    double locked = 0;

    double error() const { return std::hypot(noise, blur); }

    /// Adds one that other rays brought.
    void add(const Remainder& other) {
        const double both = std::hypot(noise, other.noise);
        mix_in(other, 1);
        noise = both;
    }

    /// Adds a share of one that much the same rays brought.
    void mix_in(const Remainder& other, double share) {
        power += share * other.power;
        second_port += share * other.second_port;
        length_moment += share * other.length_moment;
        square_moment += share * other.square_moment;
        noise += share * other.noise;
        blur += share * other.blur;
        locked += share * other.locked;
    }
};

/// A remainder's power by the length of its paths, in bins that each are 5 % longer than the last.
class DelayProfile {
public:
    static constexpr std::size_t bins = 300;  ///< up to 300 km

    static std::size_t bin_of(double length) {
        const float place =
            std::log(static_cast<float>(std::max(length, shortest) / shortest)) / static_cast<float>(step);
        return std::min(static_cast<std::size_t>(place), bins - 1);
    }
    /// At the bin's middle; m.
    static double length_of(std::size_t bin) { return shortest * std::exp((static_cast<double>(bin) + 0.5) * step); }

    const std::vector<double>& powers() const { return powers_; }

    void add(std::size_t bin, double power) {
        if (bin >= powers_.size()) powers_.resize(bin + 1);
        powers_[bin] += power;
    }

    void add(const DelayProfile& other, double share) {
        for (std::size_t bin = 0; bin < other.powers_.size(); ++bin) add(bin, share * other.powers_[bin]);
    }

private:
    static constexpr double shortest = 0.1;  // m
    static constexpr double step = 0.05;

    std::vector<double> powers_;
};

}  // namespace risray
