#include "scene/fields/antenna_field.hpp"

#include <algorithm>

namespace risray {
namespace {

CVec3 polarization_vector(const Antenna& antenna, int port, const Vec3& direction) {
    const Vec3 sideways = cross(antenna.frame.z, direction);
    const double sine = length(sideways);
    constexpr double on_the_axis = 1e-5;  // rad; there phi is 0, whichever way a receiver was nudged
    const Vec3 phi = sine > on_the_axis ? sideways / sine : unit(across(antenna.frame.y, direction));
    const auto [vertical, horizontal] = antenna.polarization;
    const CVec2 parts = port == 0 ? antenna.polarization : CVec2{-std::conj(horizontal), std::conj(vertical)};
    return parts.x * cross(phi, direction) + parts.y * phi;
}

CVec3 with_gain(const CVec3& polarization, const Antenna& antenna, const Vec3& direction) {
    if (!antenna.pattern.amplitude) return polarization;
    return antenna.pattern.amplitude(antenna.frame.to_local(direction)) * polarization;
}

}  // namespace

CVec3 antenna_field(const Antenna& antenna, int port, const Vec3& direction) {
    if (antenna.pattern.field) return antenna.frame.to_world(antenna.pattern.field(antenna.frame.to_local(direction)));
    return with_gain(polarization_vector(antenna, port, direction), antenna, direction);
}

Reception::Reception(const Antenna& antenna, const Vec3& direction) {
    for (int port = 0; port < antenna.ports(); ++port) ports_[port] = antenna_field(antenna, port, direction);
}

CVec2 Reception::operator()(const CVec3& field) const {
    constexpr double crossed = 1e-24;  // a polarization match below this is rounding noise
    const double noise = crossed * squared_norm(field);
    const auto received = [&](const CVec3& port) {
        const Complex amplitude = dot(port, field);
        return std::norm(amplitude) > noise * squared_norm(port) ? amplitude : 0;
    };
    return {received(ports_[0]), received(ports_[1])};
}

AntennaCone::AntennaCone(const Antenna& antenna, int port, const Vec3& centre, double spread)
    : antenna_(antenna), port_(port), centre_(centre), detail_(antenna.pattern.detail) {
    const double from_axis = std::acos(std::min(1.0, std::abs(dot(centre, antenna.frame.z))));
    on_axis_ = !antenna.pattern.field && from_axis < std::min(1.5 * spread, pi / 4);  // a solver's field has no pole
    if (!on_axis_ && !antenna.pattern.field) detail_ = std::min(detail_, from_axis);
}

CVec3 AntennaCone::field(const Vec3& direction) const {
    if (!on_axis_) return antenna_field(antenna_, port_, direction);
    // The smallest rotation that takes `centre_` to `direction`.
    const CVec3 central = polarization_vector(antenna_, port_, centre_);
    const CVec3 carried = central - dot(central, direction) / (1 + dot(centre_, direction)) * (centre_ + direction);
    return with_gain(carried, antenna_, direction);
}

}  // namespace risray
