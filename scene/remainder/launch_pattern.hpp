#pragma once

#include "plugin/vectors.hpp"
#include "scene/remainder/lottery.hpp"

namespace risray {

/// Draws directions more often where they matter, from a table of equal solid angles.
class LaunchPattern {
public:
    static constexpr int side = 128;  ///< bands of height, and cells around each
    static constexpr int cells = side * side;

    struct Draw {
        Vec3 direction;
        double weight;  ///< the density of even directions over this one's
        int cell;
    };

    /// One weight for each cell; their sum must be positive.
    explicit LaunchPattern(const std::vector<double>& weights) {
        std::vector<double> totals;
        for (auto band = weights.begin(); band != weights.end(); band += side)
            totals.push_back(within_bands_.emplace_back(std::vector(band, band + side)).total());
        bands_ = Lottery(totals);
    }

    /// At a place within the cell, from 0 to 1 each way.
    static Vec3 direction_in(int cell, Vec2 place) {
        const int band = cell / side;
        const double z = 2 * (band + place.x) / side - 1;
        const double azimuth = 2 * pi * (cell % side + place.y) / side;
        return {std::sqrt(1 - z * z) * std::cos(azimuth), std::sqrt(1 - z * z) * std::sin(azimuth), z};
    }

    Draw draw(Vec2 place) const {
        const Lottery::Draw band = bands_.draw(place.x);
        const Lottery::Draw around = within_bands_[band.number].draw(place.y);
        const auto cell = static_cast<int>(band.number * side + around.number);
        return {direction_in(cell, {band.rest, around.rest}), 1 / (cells * band.chance * around.chance), cell};
    }

private:
    Lottery bands_;
    std::vector<Lottery> within_bands_;
};

}  // namespace risray
