#pragma once

#include "plugin/copper/shape_spectrum.hpp"
#include "plugin/synthesis/aims.hpp"

namespace risray {

/// One period of separate rectangles under one wave, and how its powers change with their sizes.
/// The pitch must be so short that no order along x propagates.
class CopperSolver {
public:
    CopperSolver(const HeldWave& wave, const CopperLattice& lattice);

    void solve(std::span<const CopperShape> shapes);

    /// Estimated, of the last solve.
    double condition() const { return condition_; }
    /// As a Line has it.
    Complex amplitude(Outlet outlet, Polarization polarization) const;
    /// Zero for an order that does not propagate.
    double power_fraction(Outlet outlet) const;
    /// Over eta: the uniform sheet in place `sheet` that would reflect as these shapes do.
    Complex equivalent_impedance(int sheet) const;

    /// Adds the derivatives of sum(weight power) by each shape's length (x) and width (y), by one adjoint solve.
    void add_gradient(const Weights& weights, std::span<Vec2> gradient) const;

private:
    /// One component of one shape's current.
    struct Part {
        std::size_t shape;
        int plane;  // twice the sheet, plus the component
        ShapeSpectrum spectrum;
        Eigen::Index first_unknown;
    };
    /// For each plane, its orders along x and y.
    using Spectra = std::vector<Eigen::MatrixXcd>;

    int planes() const { return 2 * wave_.substrate.sheets(); }
    Vec2 cosines(int order) const { return order_cosines(wave_.incidence, order, wave_.order_step); }
    /// What a unit current on each plane adds to an outlet's amplitude.
    Eigen::VectorXcd radiation(Outlet outlet, Polarization polarization) const;
    std::vector<CurrentTerms> terms() const;
    Eigen::VectorXcd tested(const Spectra& fields, bool conjugated) const;
    Spectra summed(const Eigen::VectorXcd& unknowns, bool conjugated) const;
    Spectra no_spectra() const;

    const HeldWave& wave_;
    CopperLattice lattice_;
    MomentMethod method_;
    Spectra incident_;
    std::vector<CopperShape> shapes_;
    std::vector<Part> parts_;
    Eigen::MatrixXcd matrix_;
    Eigen::VectorXcd unknowns_;
    Spectra currents_;
    double condition_ = 1;
};

}  // namespace risray
