// The three impedance profiles of Najjar, El Hassani, Di Renzo, Wang and Debbah,
// "A Mode-Matching Approach to the Design of RIS-Aided Communications".
#pragma once

#include <vector>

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

    /// One period as `count` equal cells, each with the impedance at its middle. With fewer `states` than cells,
    /// neighbours share the impedance of the nearest of that many evenly spaced points.
    std::vector<Complex> cut(int count, int states) const {
        std::vector<Complex> cells(count);
        for (int i = 0; i < count; ++i) cells[i] = impedance((std::floor((i + 0.5) / count * states) + 0.5) / states);
        for (Complex& cell : cells) cell = is_reactive() ? Complex{0, cell.imag()} : cell;
        return cells;
    }

    bool is_reactive() const { return a == b && c == -d; }
};

using ProfileDesign = RationalProfile (*)(const Steering&);

/// How a cell's reactance follows frequency: not at all, or as an inductor's if positive and a capacitor's if negative.
enum class Dispersion { none, lumped };

inline Complex at_frequency_ratio(Complex impedance, double ratio, Dispersion dispersion) {
    if (dispersion == Dispersion::none) return impedance;
    return {impedance.real(), impedance.imag() * (impedance.imag() > 0 ? ratio : 1 / ratio)};
}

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
