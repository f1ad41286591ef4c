#pragma once

#include "plugin/floquet/modes.hpp"

namespace risray {

/// Points about a tile's centre, row after row from the top (+x), each towards +y.
struct AntennaGrid {
    int rows = 0;
    int columns = 0;
    Vec2 pitch;  ///< m
    double wavenumber = 0;

    int count() const { return rows * columns; }
    Vec2 size() const { return {rows * pitch.x, columns * pitch.y}; }
    double area() const { return pitch.x * pitch.y; }
    double x(int row) const { return (rows / 2.0 - row - 0.5) * pitch.x; }
    double y(int column) const { return (column + 0.5 - columns / 2.0) * pitch.y; }
    /// Between the grating lobes, in direction cosines.
    Vec2 lobe_step() const { return {2 * pi / (wavenumber * pitch.x), 2 * pi / (wavenumber * pitch.y)}; }
};

}  // namespace risray
