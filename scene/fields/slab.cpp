#include "scene/fields/slab.hpp"

namespace risray {
namespace {

Coefficients widened(const Slab::Entry::Pair& pair) { return {pair[0], pair[1]}; }

}  // namespace

Slab::Slab(const Material& material, double frequency, double scattering)
    : permittivity_(material.complex_permittivity(frequency)),
      opaque_(!material.transmits(frequency)),
      scattered_share_(square(material.scattering.value_or(scattering))) {
    if (opaque_) return;
    constexpr double silent_nepers = 7;  // an echo from the far face that is this weak makes no ripple
    phase_thickness_ = 2 * pi * frequency / speed_of_light * material.thickness.value_or(0);
    transmission_detail_ = 1 / (1 + phase_thickness_ / std::sqrt(permittivity_.real()));
    if (-2 * phase_thickness_ * std::sqrt(permittivity_).imag() < silent_nepers)
        reflection_detail_ = transmission_detail_;
}

Slab Slab::tabulated() const {
    const auto pair_of = [](const Coefficients& exact) {
        return Entry::Pair{std::complex<float>(exact.te), std::complex<float>(exact.tm)};
    };
    std::vector<Entry> table;
    for (int step = 0; step <= table_steps; ++step) {
        const double cosine = std::max(1.0 * step, 0.01) / table_steps;
        table.push_back({pair_of(smooth_reflection(cosine)), pair_of(transmission(cosine))});
    }
    Slab quick = *this;
    quick.table_ = std::make_shared<const std::vector<Entry>>(std::move(table));
    return quick;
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

Coefficients Slab::smooth_reflection(double cos_incidence) const {
    if (table_) return widened(look_up(static_cast<float>(cos_incidence)).smooth_reflection);
    const Complex inside = root(cos_incidence);
    const Coefficients face = interface(cos_incidence, inside);
    if (opaque_) return face;
    const Complex q = 2 * phase_thickness_ * inside;
    const Complex round_trip = std::exp(q.imag()) * lag(q.real());
    const auto sum = [&](Complex r) { return r * (1.0 - round_trip) / (1.0 - r * r * round_trip); };
    return {sum(face.te), sum(face.tm)};
}

Coefficients Slab::reflection(double cos_incidence) const {
    const auto [te, tm] = smooth_reflection(cos_incidence);
    const double specular = std::sqrt(1 - scattered_share_);
    return {specular * te, specular * tm};
}

// P.2040's coefficient runs from face to face, but a ray's length has the sheet's thickness in it as air already.
Coefficients Slab::transmission(double cos_incidence) const {
    if (opaque_) return {};
    if (table_) return widened(look_up(static_cast<float>(cos_incidence)).transmission);
    const Complex inside = root(cos_incidence);
    const Coefficients face = interface(cos_incidence, inside);
    const Complex q = phase_thickness_ * inside;
    const Complex one_way = std::exp(q.imag()) * lag(q.real());
    const Complex beyond_air = one_way * lag(-phase_thickness_ * cos_incidence);
    const auto sum = [&](Complex r) { return (1.0 - r * r) * beyond_air / (1.0 - r * r * one_way * one_way); };
    return {sum(face.te), sum(face.tm)};
}

}  // namespace risray
