// The paper's reflection matrix Gamma = (I + Z Y)^-1 (Z Y - I), for TE waves in the yz plane and any Z(y).
#pragma once

#include <functional>
#include <stdexcept>
#include <vector>

#include "plugin/vectors.hpp"

namespace risray {

struct ImpedanceBoundary {
    std::function<Complex(double y)> impedance;  ///< ohm, for y in (0, period)
    double period = 0;                           ///< m
    double wavelength = 0;                       ///< m
};

struct ReflectionMatrix {
    int truncation_order = 0;      ///< N: the orders are -N..N
    std::vector<Complex> entries;  ///< Gamma, column by column
    /// Of orders -N..N under a wave in order 0; zero for evanescent ones.
    std::vector<double> power_fractions;
    double condition_number = 0;
    /// The largest change in a power fraction between truncation orders N / 2 and N.
    double convergence_estimate = 0;
    bool has_exact_terms = false;

    /// The amplitude reflected into one order by a unit wave in another.
    Complex amplitude(int reflected, int incident = 0) const;
    double power_fraction(int order) const { return power_fractions.at(order + truncation_order); }
};

/// The system is so close to singular that its solution is rounding noise, or diverges with the truncation order.
class IllConditioned : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Samples Z at 2N + 1 points, offset by half a step so that a pole at y = 0 is missed. `incidence` is in rad.
/// Throws IllConditioned, or std::invalid_argument if N leaves out a propagating order.
/// For steps and for the paper's Z2 and Z3 sampling converges badly or not at all: use their own tiles.
ReflectionMatrix reflection_matrix(const ImpedanceBoundary& boundary, double incidence, int truncation_order = 30);

/// The same with the exact Fourier coefficients of Z, if it is smooth enough to have a series of 1000 terms. One with
/// terms on one side only, as Z2 and Z3, makes the matrix triangular. That is never refused: its propagating orders
/// do not depend on the evanescent ones, which make the condition number large.
ReflectionMatrix exact_reflection_matrix(const ImpedanceBoundary& boundary, double incidence,
                                         int truncation_order = 30);

}  // namespace risray
