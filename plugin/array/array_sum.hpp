// A spherical wave on a grid of antennas, with the exact distance to each. It runs in single precision, on the widest
// instruction set that the processor has.
#pragma once

#include <span>

#include "plugin/array/antenna_grid.hpp"
#include "plugin/wave.hpp"

namespace risray {

/// Two or three channels of each antenna, in the layout that the sums read.
class PackedWaves {
public:
    static constexpr int max_channels = 3;

    PackedWaves(const AntennaGrid& grid, int channels);

    int channels() const { return channels_; }
    std::size_t bytes() const { return values_.size() * sizeof(float); }
    /// The distance from a real part to its imaginary one, and from that to the next channel's real part.
    std::size_t plane() const { return static_cast<std::size_t>(rows_) * stride_; }
    float* at(int row, int column) { return &values_[static_cast<std::size_t>(row) * stride_ + column]; }
    const float* at(int row, int column) const { return &values_[static_cast<std::size_t>(row) * stride_ + column]; }

    /// `waves` are by channel, and then in the grid's order.
    void pack(const Complex* waves, double scale);
    void unpack(Complex* waves, Complex scale) const;

private:
    int rows_, columns_, stride_, channels_;
    std::vector<float> values_;
};

/// A wave's term is its pattern, whose x, y and z stand for the channels, times the share of the antenna that it
/// reaches, times exp(-jk (R - R0)). R0 is its distance from the centre. The pattern should peak near 1 / `weight`.
void sample_terms(const AntennaGrid& grid, const Wave& wave, double weight, PackedWaves& terms);

/// The sum of those terms times `waves`.
Complex sum_terms(const AntennaGrid& grid, const Wave& wave, double weight, const PackedWaves& waves);

}  // namespace risray
