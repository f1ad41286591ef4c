// A current vanishes as a root at the edges that it runs into, and is singular along the others. So its terms are
// U_p(t) sqrt(1 - t^2) along its flow and T_p(t) / sqrt(1 - t^2) across it, whose transforms are Bessel functions.
#pragma once

#include <Eigen/Core>

namespace risray {

/// A stretch of one axis; rad of the wave in air.
struct Stretch {
    double centre, half;
};

/// The integrals of the first `count` terms times exp(j cosine x), by cosine and term.
/// Across the flow the first term has the integral 1, and along it each term's slope is the next one across it.
Eigen::MatrixXcd chebyshev_spectra(Stretch stretch, int count, bool is_along_the_flow, const Eigen::VectorXd& cosines);

}  // namespace risray
