#include "scene/fields/medium.hpp"

#include "scene/fields/utd.hpp"
#include "scene/geometry/wedges.hpp"

namespace risray {

Medium::Medium(const Scene& scene, const World& world, double frequency)
    : world_(world),
      wavenumber_(2 * pi * frequency / speed_of_light),
      max_transmissions_(scene.propagation.transmissions) {
    for (const Object& object : scene.objects) slabs_.emplace_back(object.material, frequency);
}

void Medium::interact(const Route& route, const Interaction& interaction, Ray& ray) const {
    if (interaction.kind == Interaction::Kind::diffraction) {
        const Wedge& wedge = *route.bend.wedge;
        const auto [first, second] = wedge.panes;
        const bool passable = max_transmissions_ >= (wedge.is_free_edge() ? 1 : 2) && world_.panes()[first].transmits &&
                              world_.panes()[second].transmits;
        ray = {route.bend.leaving,
               diffract(route.bend, {slab(first), slab(second), passable}, wavenumber_, ray.direction, ray.field)};
        return;
    }
    const Plane& wall = plane(interaction.pane);
    const bool reflects = interaction.kind == Interaction::Kind::reflection;
    const double cosine = std::abs(dot(ray.direction, wall.normal));
    const Slab& material = slab(interaction.pane);
    const Coefficients coefficients = reflects ? material.reflection(cosine) : material.transmission(cosine);

    // At normal incidence TE and TM are alike, so any direction across the ray serves.
    const Vec3 sideways = cross(ray.direction, wall.normal);
    const Vec3 te = dot(sideways, sideways) > 1e-16 ? unit(sideways) : any_perpendicular(ray.direction);
    const Complex tm_part = dot(ray.field, cross(te, ray.direction));
    if (reflects) ray.direction = wall.mirror_direction(ray.direction);
    ray.field = coefficients.te * dot(ray.field, te) * te + coefficients.tm * tm_part * cross(te, ray.direction);
}

}  // namespace risray
