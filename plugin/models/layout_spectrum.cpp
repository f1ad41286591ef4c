#include "plugin/models/layout_spectrum.hpp"

#include "plugin/floquet/order_grid.hpp"

namespace risray {
namespace {

// The discrete Fourier transform of each row of `count` values, transposed.
std::vector<Complex> transformed_rows(const std::vector<Complex>& values, std::size_t count, double sign) {
    const std::size_t rows = values.size() / count;
    std::vector<Complex> turns(count);
    for (std::size_t i = 0; i < count; ++i)
        turns[i] =
            lag(sign * 2 * pi * static_cast<double>(i) / static_cast<double>(count)) / static_cast<double>(count);
    std::vector<Complex> result(values.size());
    for (std::size_t row = 0; row < rows; ++row) {
        for (std::size_t term = 0; term < count; ++term) {
            Complex sum;
            for (std::size_t i = 0; i < count; ++i) sum += values[row * count + i] * turns[i * term % count];
            result[term * rows + row] = sum;
        }
    }
    return result;
}

int wrapped(int index, int count) { return (index % count + count) % count; }

}  // namespace

// Columns run towards +y, and rows towards -x.
LayoutSpectrum::LayoutSpectrum(const Aperture& aperture, int rows, int columns, const std::vector<Complex>& reflections)
    : step_{aperture.wavelength() / aperture.size.x, aperture.wavelength() / aperture.size.y},
      rows_(rows),
      columns_(columns),
      terms_(transformed_rows(transformed_rows(reflections, columns, -1), rows, 1)) {}

std::vector<Lobe> LayoutSpectrum::lobes(const Vec3& direction) const {
    const PlaneWave te = PlaneWave::along(direction, Polarization::te);
    const PlaneWave tm = PlaneWave::along(direction, Polarization::tm);
    std::vector<Lobe> lobes;
    for_each_propagating_order(direction, step_, [&](const GridOrder& order) {
        const auto& [i, j, shift, leaving] = order;
        const Complex amplitude = sinc(pi * i / rows_) * sinc(pi * j / columns_) *
                                  terms_[wrapped(i, rows_) * columns_ + wrapped(j, columns_)];
        lobes.push_back({shift, amplitude * ludwig_basis(te, leaving)[0], amplitude * ludwig_basis(tm, leaving)[0]});
    });
    return lobes;
}

}  // namespace risray
