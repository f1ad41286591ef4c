#include "plugin/surface.hpp"

#include <array>
#include <map>

namespace risray {

std::vector<CVec3> Reradiation::field(std::span<const Vec3> points) const {
    std::array probes{Wave{{}, CVec3{1, 0, 0}}, Wave{{}, CVec3{0, 1, 0}}, Wave{{}, CVec3{0, 0, 1}}};
    std::vector<CVec3> fields;
    fields.reserve(points.size());
    for (const Vec3& point : points) {
        for (Wave& probe : probes) probe.origin = point;
        std::array<Complex, 3> components;
        receive(probes, components);
        fields.push_back({components[0], components[1], components[2]});
    }
    return fields;
}

std::vector<Lobe> Surface::lobes(const Vec3& direction) const {
    std::map<int, Lobe> by_order;
    for (const Polarization polarization : {Polarization::te, Polarization::tm}) {
        for (const Harmonic& harmonic : scatter(PlaneWave::along(direction, polarization)).harmonics) {
            if (!(harmonic.power_fraction > 0 && squared_norm(harmonic.field) > 0)) continue;
            Lobe& lobe = by_order[harmonic.order];
            lobe.shift = harmonic.direction.xy() - direction.xy();
            (polarization == Polarization::te ? lobe.te : lobe.tm) =
                std::sqrt(harmonic.power_fraction / squared_norm(harmonic.field)) * harmonic.field;
        }
    }
    std::vector<Lobe> all;
    for (const auto& entry : by_order) all.push_back(entry.second);
    return all;
}

PlaneWave PlaneWave::along(const Vec3& direction, Polarization polarization) {
    return {std::atan2(length(direction.xy()), -direction.z), std::atan2(direction.x, direction.y), polarization};
}

Vec3 PlaneWave::direction() const {
    return {std::sin(incidence) * std::sin(azimuth), std::sin(incidence) * std::cos(azimuth), -std::cos(incidence)};
}

Vec3 PlaneWave::electric_field() const {
    const Vec3 te{std::cos(azimuth), -std::sin(azimuth), 0};
    return polarization == Polarization::te ? te : cross(te, direction());
}

}  // namespace risray
