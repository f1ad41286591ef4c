#pragma once

#include <array>
#include <memory>
#include <vector>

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
    /// `scattering` holds if the material states none.
    Slab(const Material& material, double frequency, double scattering = 0);

    /// TE and TM at one incidence.
    struct Entry {
        using Pair = std::array<std::complex<float>, 2>;
        Pair smooth_reflection, transmission;
    };

    /// The same slab, which looks its coefficients up in a table. That is quicker, and good to about four digits.
    Slab tabulated() const;
    /// Only for such a one.
    Entry look_up(float cos_incidence) const {
        const float place = cos_incidence * table_steps;
        const int step = std::min(static_cast<int>(place), table_steps - 1);
        const float share = place - static_cast<float>(step);
        const auto between = [&](const Entry::Pair& a, const Entry::Pair& b) {
            return Entry::Pair{a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])};
        };
        const Entry* below = &(*table_)[step];
        return {between(below[0].smooth_reflection, below[1].smooth_reflection),
                between(below[0].transmission, below[1].transmission)};
    }

    /// All that comes back, as if the slab were smooth.
    Coefficients smooth_reflection(double cos_incidence) const;
    /// What roughness leaves of that in the mirror's direction.
    Coefficients reflection(double cos_incidence) const;
    /// Relative to the air that the sheet stands in for.
    Coefficients transmission(double cos_incidence) const;

    /// The share of the reflected power that roughness scatters.
    double scattered_share() const { return scattered_share_; }

    /// The angle in which the coefficients change by about their own size; rad.
    double reflection_detail() const { return reflection_detail_; }
    double transmission_detail() const { return transmission_detail_; }

private:
    static constexpr int table_steps = 1024;

    Coefficients interface(double cos_incidence, Complex root) const;
    Complex root(double cos_incidence) const;

    Complex permittivity_;
    double phase_thickness_ = 0;  // wavenumber times thickness
    bool opaque_;
    double scattered_share_;
    double reflection_detail_ = 1;
    double transmission_detail_ = 1;
    std::shared_ptr<const std::vector<Entry>> table_;
};

/// The directions of TE and TM for a ray that meets a wall, before and after.
struct Incidence {
    Vec3 te, tm_before, tm_after;

    Incidence(const Vec3& arriving, const Vec3& normal, const Vec3& leaving) {
        // At normal incidence TE and TM are alike, so any direction across the ray serves.
        const Vec3 sideways = cross(arriving, normal);
        te = dot(sideways, sideways) > 1e-16 ? unit(sideways) : any_perpendicular(arriving);
        tm_before = cross(te, arriving);
        tm_after = cross(te, leaving);
    }

    CVec3 apply(const Coefficients& scale, const CVec3& field) const {
        return scale.te * dot(field, te) * te + scale.tm * dot(field, tm_before) * tm_after;
    }
};

}  // namespace risray
