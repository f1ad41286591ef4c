#pragma once

#include "scene/description/material.hpp"

namespace risray {

/// For the field across the plane of incidence (TE) and in it (TM). The TM unit vector is te x direction of travel
/// on both sides, so a perfect conductor reflects with -1 and +1.
struct Coefficients {
    Complex te, tm;
};

/// A material at one frequency: the single-layer slab of ITU-R P.2040, or a half-space.
class Slab {
public:
    Slab(const Material& material, double frequency);

    Coefficients reflection(double cos_incidence) const;
    Coefficients transmission(double cos_incidence) const;

    /// The angle in which the coefficients change by about their own size; rad.
    double detail() const { return detail_; }

private:
    Coefficients interface(double cos_incidence, Complex root) const;
    Complex root(double cos_incidence) const;

    Complex permittivity_;
    double phase_thickness_ = 0;  // wavenumber times thickness
    bool opaque_;
    double detail_ = 1;
};

}  // namespace risray
