#include "scene/description/digests.hpp"

namespace risray {

Fingerprint digest_of_walls(const Scene& scene) {
    Fingerprint digest = Fingerprint().add_each(scene.frequency, scene.objects.size());
    for (const auto& [name, material, triangles, indoors_above, indoors_needs_walls, kind] : scene.objects) {
        const auto& [material_name, permittivity, conductivity, thickness, scattering] = material;
        digest.add(material_name)
            .add_each(permittivity, conductivity, thickness, scattering, kind)
            .add_values<Triangle>(triangles);
    }
    for (const auto& [base, depth] : scene.vegetation) digest.add_values<Triangle>(base).add_each(depth);
    return digest;
}

Fingerprint digest_of(const Propagation& propagation) {
    const auto& [where, limits, tolerance, floor, scattering, air, rain, clutter, foliage, foliage_most, tiles] =
        propagation;
    const auto& [reflections, transmissions, diffractions, reflected_diffraction] = limits;
    return Fingerprint().add_each(reflections, transmissions, diffractions, reflected_diffraction, tolerance,
                                  scattering, air, rain, clutter, foliage, foliage_most);
}

std::optional<Fingerprint> digest_of(const Antenna& antenna) {
    const auto& [pattern, frame, polarization, dual_polarized, array] = antenna;
    if (pattern.amplitude && pattern.digest == 0) return std::nullopt;
    return Fingerprint().add_each(pattern.amplitude ? pattern.digest : 0, frame, polarization, dual_polarized);
}

}  // namespace risray
