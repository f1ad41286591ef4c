#include "plugin/copper/shape_spectrum.hpp"

#include "plugin/copper/chebyshev_terms.hpp"

namespace risray {

ShapeSpectrum spectrum_of(const CopperShape& shape, int component, const CopperLattice& lattice,
                          const MomentMethod& method) {
    const auto [degree_x, degree_y] = lattice.detail.degrees;
    const double k = lattice.wavenumber;
    const Stretch column{k * (shape.column + 0.5) * lattice.cell.y / lattice.columns, k * shape.width / 2};
    ShapeSpectrum spectrum{{},
                           chebyshev_spectra(column, degree_y + 1 - component, component == 1, method.y().cosines())};
    if (shape.is_strip) {  // it has no ends
        spectrum.along_x = Eigen::MatrixXcd::Zero(method.x().cosines().size(), degree_x);
        spectrum.along_x.middleRows(lattice.detail.orders.x - degree_x / 2, degree_x).setIdentity();
    } else {
        spectrum.along_x =
            chebyshev_spectra({0, k * shape.length / 2}, degree_x + component, component == 0, method.x().cosines());
    }
    return spectrum;
}

}  // namespace risray
