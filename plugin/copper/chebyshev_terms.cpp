#include "plugin/copper/chebyshev_terms.hpp"

#include <vector>

#include "plugin/vectors.hpp"

namespace risray {
namespace {

// The recurrence is stable while the degree is under the argument.
void bessel_functions(double x, std::vector<double>& values) {
    for (int n = 0; n < std::ssize(values); ++n)
        values[n] = n < 2 || n > std::abs(x) ? jn(n, x) : 2 * (n - 1) / x * values[n - 1] - values[n - 2];
}

}  // namespace

Eigen::MatrixXcd chebyshev_spectra(Stretch stretch, int count, bool is_along_the_flow, const Eigen::VectorXd& cosines) {
    const int first = is_along_the_flow ? 1 : 0;
    Eigen::MatrixXcd spectra(cosines.size(), count);
    std::vector<double> bessel(first + count);
    for (Eigen::Index order = 0; order < cosines.size(); ++order) {
        const double cosine = cosines[order] == 0 ? 1e-30 : cosines[order];
        bessel_functions(cosine * stretch.half, bessel);
        Complex factor = lag(-cosine * stretch.centre) * (is_along_the_flow ? -1 / cosine : 1);
        for (int term = 0; term < count; ++term, factor *= imaginary_unit)
            spectra(order, term) = factor * bessel[first + term];
    }
    return spectra;
}

}  // namespace risray
