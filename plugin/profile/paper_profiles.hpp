// The three impedance profiles of Najjar, El Hassani, Di Renzo, Wang and Debbah,
// "A Mode-Matching Approach to the Design of RIS-Aided Communications".
#pragma once

#include "plugin/profile/steering.hpp"

namespace risray {

/// Z = eta (a + b psi) / (c + d psi), where psi = exp(-j 2 pi wanted_order y / period).
struct RationalProfile {
    Steering steering;
    double a, b, c, d;

    /// Ohm, at y = position * period.
    Complex impedance(double position) const {
        const Complex psi = lag(2 * pi * steering.wanted_order() * position);
        return free_space_impedance * (a + b * psi) / (c + d * psi);
    }

    bool is_reactive() const { return a == b && c == -d; }
};

/// Z1: lossless, with parasitic beams.
inline RationalProfile cotangent_profile(const Steering& steering) {
    return {steering, 1, 1, steering.cos_incidence(), -steering.cos_incidence()};
}

/// Z2: one beam of unit amplitude. It absorbs when it steers away from the normal, and amplifies otherwise.
inline RationalProfile geometric_profile(const Steering& steering) {
    return {steering, 1, 1, steering.cos_incidence(), -steering.cos_reflection()};
}

/// Z3: one beam with all of the power. It needs local gain and loss.
inline RationalProfile optimal_profile(const Steering& steering) {
    const double in = std::sqrt(steering.cos_incidence());
    const double out = std::sqrt(steering.cos_reflection());
    return {steering, 1 / in, 1 / out, in, -out};
}

}  // namespace risray
