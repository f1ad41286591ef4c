#pragma once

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

    std::array<Rectangle, 2> halves(bool along_x) const {
        const Vec2 smaller = along_x ? Vec2{half.x / 2, half.y} : Vec2{half.x, half.y / 2};
        return {{{centre - (half - smaller), smaller}, {centre + (half - smaller), smaller}}};
    }
};

}  // namespace risray
