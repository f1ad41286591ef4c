// A current vanishes as a root at the edges that it runs into, and is singular along the others. So its terms are
// U_p(t) sqrt(1 - t^2) along its flow and T_p(t) / sqrt(1 - t^2) across it, whose transforms are Bessel functions.
#include "plugin/copper/shape_spectrum.hpp"

namespace risray {
namespace {

double chebyshev_transform(int degree, bool is_along_the_flow, double phase) {
    if (!is_along_the_flow) return jn(degree, phase);
    if (std::abs(phase) < 1e-9) return degree == 0 ? 0.5 : 0;
    return (degree + 1) * jn(degree + 1, phase) / phase;
}

}  // namespace

ShapeSpectrum spectrum_of(const CopperShape& shape, int component, const CopperLattice& lattice) {
    const auto [rows_x, rows_y] = lattice.counts();
    const auto [degree_x, degree_y] = lattice.detail.degrees;
    ShapeSpectrum spectrum{Eigen::MatrixXcd::Zero(rows_x, degree_x + (shape.is_strip ? 0 : component)),
                           Eigen::MatrixXcd(rows_y, degree_y + 1 - component)};
    for (int p = 0; p < spectrum.along_x.cols(); ++p) {
        if (shape.is_strip) spectrum.along_x(lattice.detail.orders.x + p - degree_x / 2, p) = 1;  // it has no ends
        for (int i = 0; !shape.is_strip && i < rows_x; ++i) {
            spectrum.along_x(i, p) =
                chebyshev_transform(p, component == 0, lattice.wavenumber * lattice.cosines(i, 0).x * shape.length / 2);
        }
    }
    const double centre = (shape.column + 0.5) * lattice.cell.y / lattice.columns;
    for (int j = 0; j < rows_y; ++j) {
        const double rate = lattice.wavenumber * lattice.cosines(0, j).y;
        const Complex shift = lag(-rate * centre);
        for (int q = 0; q < spectrum.along_y.cols(); ++q)
            spectrum.along_y(j, q) = shift * chebyshev_transform(q, component == 1, rate * shape.width / 2);
    }
    return spectrum;
}

}  // namespace risray
