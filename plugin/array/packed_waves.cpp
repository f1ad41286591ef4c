#include "plugin/array/array_sum.hpp"
#include "plugin/tile/patch_set.hpp"

namespace risray {

PackedWaves::PackedWaves(const AntennaGrid& grid, int channels)
    : rows_(grid.rows),
      columns_(grid.columns),
      stride_((grid.columns + PatchSet::lanes - 1) / PatchSet::lanes * PatchSet::lanes),
      channels_(channels),
      values_(2 * channels * plane()) {}

void PackedWaves::pack(const Complex* waves, double scale) {
    for (std::size_t part = 0; part < values_.size(); part += 2 * plane()) {
        for (int row = 0; row < rows_; ++row) {
            float* real = at(row, 0) + part;
            for (int column = 0; column < columns_; ++column, ++waves) {
                real[column] = static_cast<float>(scale * waves->real());
                real[column + plane()] = static_cast<float>(scale * waves->imag());
            }
        }
    }
}

void PackedWaves::unpack(Complex* waves, Complex scale) const {
    for (std::size_t part = 0; part < values_.size(); part += 2 * plane()) {
        for (int row = 0; row < rows_; ++row) {
            const float* real = at(row, 0) + part;
            for (int column = 0; column < columns_; ++column)
                *waves++ = scale * Complex{real[column], real[column + plane()]};
        }
    }
}

}  // namespace risray
