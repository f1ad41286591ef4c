#pragma once

#include <algorithm>
#include <array>

#include "plugin/vectors.hpp"

namespace risray {

/// A part of a tile, with local coordinates that run from -1 to 1.
struct Rectangle {
    Vec2 centre;
    Vec2 half;

    Vec2 at(double xi, double eta) const { return {centre.x + xi * half.x, centre.y + eta * half.y}; }
    /// Node 3 i + j of the 3 x 3 grid of corners, edge midpoints and centre; i runs along x.
    Vec2 node(int index) const { return at(index / 3 - 1, index % 3 - 1); }  // NOLINT(bugprone-integer-division)
    double area() const { return 4 * half.x * half.y; }

    /// Of the nodes, in the value at `point`.
    std::array<double, 9> quadratic_weights(Vec2 point) const {
        const auto along = [](double t) { return std::array{t * (t - 1) / 2, 1 - t * t, t * (t + 1) / 2}; };
        const std::array in_x = along((point.x - centre.x) / half.x);
        const std::array in_y = along((point.y - centre.y) / half.y);
        std::array<double, 9> weights;
        for (int node = 0; node < 9; ++node) weights[node] = in_x[node / 3] * in_y[node % 3];
        return weights;
    }

    std::array<Rectangle, 2> halves(bool along_x) const {
        const Vec2 smaller = along_x ? Vec2{half.x / 2, half.y} : Vec2{half.x, half.y / 2};
        return {{{centre - (half - smaller), smaller}, {centre + (half - smaller), smaller}}};
    }
};

/// The largest `bend(before, middle, after)` among a rectangle's lines of three nodes, along x and along y.
template <class Bend>
Vec2 largest_bends(const Bend& bend) {
    return {std::max({bend(0, 3, 6), bend(1, 4, 7), bend(2, 5, 8)}),
            std::max({bend(0, 1, 2), bend(3, 4, 5), bend(6, 7, 8)})};
}

}  // namespace risray
