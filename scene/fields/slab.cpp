#include "scene/fields/slab.hpp"

namespace risray {

Slab::Slab(const Material& material, double frequency)
    : permittivity_(material.complex_permittivity(frequency)), opaque_(!material.transmits(frequency)) {
    if (opaque_) return;
    phase_thickness_ = 2 * pi * frequency / speed_of_light * material.thickness.value_or(0);
    detail_ = 1 / (1 + phase_thickness_ / std::sqrt(permittivity_.real()));
}

// sqrt(permittivity - sin^2), whose argument never has a negative real part.
Complex Slab::root(double cos_incidence) const {
    const Complex z = permittivity_ - 1.0 + square(cos_incidence);
    const double real = std::sqrt((std::sqrt(std::norm(z)) + z.real()) / 2) + 1e-150;
    return {real, z.imag() / (2 * real)};
}

Coefficients Slab::interface(double cos_incidence, Complex root) const {
    const Complex scaled = permittivity_ * cos_incidence;
    return {(cos_incidence - root) / (cos_incidence + root), (scaled - root) / (scaled + root)};
}

Coefficients Slab::reflection(double cos_incidence) const {
    const Complex inside = root(cos_incidence);
    const Coefficients face = interface(cos_incidence, inside);
    if (opaque_) return face;
    const Complex q = 2 * phase_thickness_ * inside;
    const Complex round_trip = std::exp(q.imag()) * lag(q.real());
    const auto sum = [&](Complex r) { return r * (1.0 - round_trip) / (1.0 - r * r * round_trip); };
    return {sum(face.te), sum(face.tm)};
}

Coefficients Slab::transmission(double cos_incidence) const {
    if (opaque_) return {};
    const Complex inside = root(cos_incidence);
    const Coefficients face = interface(cos_incidence, inside);
    const Complex q = phase_thickness_ * inside;
    const Complex one_way = std::exp(q.imag()) * lag(q.real());
    const auto sum = [&](Complex r) { return (1.0 - r * r) * one_way / (1.0 - r * r * one_way * one_way); };
    return {sum(face.te), sum(face.tm)};
}

}  // namespace risray
