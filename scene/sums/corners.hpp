#pragma once

#include "scene/geometry/box_tree.hpp"
#include "scene/tallies/remainder.hpp"

namespace risray {

/// A point's part in what is interpolated from it.
struct PointShare {
    Index point;
    double share;
};
using Mix = SmallVector<PointShare, 4>;

/// The corners of a square lattice around `place`, which counts its steps, with their bilinear shares.
/// Only those that pass `is_seen(node, which of the four)` are kept.
template <class IsSeen>
Mix corners_around(Vec2 place, std::size_t columns, IsSeen is_seen) {
    const auto column = static_cast<std::size_t>(place.x);
    const auto row = static_cast<std::size_t>(place.y);
    const Vec2 within = place - Vec2{static_cast<double>(column), static_cast<double>(row)};
    Mix corners;
    for (unsigned corner = 0; corner < 4; ++corner) {
        const unsigned up = corner / 2;
        const unsigned right = corner % 2;
        const auto node = static_cast<Index>((row + up) * columns + column + right);
        const double share = (up == 1 ? within.y : 1 - within.y) * (right == 1 ? within.x : 1 - within.x);
        if (share > 0 && is_seen(node, corner)) corners.push_back({node, share});
    }
    return corners;
}

/// Makes the shares add up to one, and returns what they added up to.
inline double normalize(Mix& mix) {
    double sum = 0;
    for (const PointShare& part : mix) sum += part.share;
    for (PointShare& part : mix) part.share /= sum;
    return sum;
}

struct Blend {
    Remainder mean;
    double spread;  ///< the standard deviation of the corners' powers
};

/// `at(place in the mix)` gives a corner's own.
template <class At>
Blend blend_of(const Mix& mix, At at) {
    Remainder mean;
    double squares = 0;
    for (std::size_t i = 0; i < mix.size(); ++i) {
        const Remainder own = at(i);
        mean.mix_in(own, mix[i].share);
        squares += mix[i].share * square(own.power);
    }
    return {mean, std::sqrt(std::max(0.0, squares - square(mean.power)))};
}

}  // namespace risray
