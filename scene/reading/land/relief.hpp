// A grid of heights, into as few triangles as keep to a tolerance.
#pragma once

#include <array>
#include <vector>

#include "plugin/vectors.hpp"

namespace risray {

struct Relief {
    int columns, rows;
    std::vector<float> heights;  ///< row after row; NaN where there is none

    float at(Vector2<int> post) const { return heights[static_cast<std::size_t>(post.y) * columns + post.x]; }
};

/// Fills each void inwards from its rim. Returns how many posts had no height. At least one must have one.
std::size_t fill_voids(Relief& relief);

/// As columns and rows. No post is farther than `tolerance` above or below them, and they leave no cracks.
std::vector<std::array<Vector2<int>, 3>> relief_triangles(const Relief& relief, double tolerance);

}  // namespace risray
